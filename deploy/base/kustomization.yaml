apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: epiplan

resources:
  - namespace.yaml
  - nats.yaml
  - gateway.yaml
  - ingestion.yaml
  - fitting.yaml
  - forecasting.yaml
  - solver.yaml
  - equity.yaml
  - coordinator.yaml

configMapGenerator:
  - name: nats
    files: [nats.conf]
  - name: epiplan
    literals:
      - EPIPLAN_NATS_URL=nats://nats-0.nats:4222,nats://nats-1.nats:4222,nats://nats-2.nats:4222
      - EPIPLAN_REPLICAS=3
      - EPIPLAN_SOLVER_SLOTS=1
      - EPIPLAN_METRICS_LISTEN=0.0.0.0:9090
      # Workers serve no API. The gateway overrides this.
      - EPIPLAN_LISTEN=127.0.0.1:0
      - HOME=/tmp

patches:
  - path: every-service.yaml
    target: {kind: Deployment}
