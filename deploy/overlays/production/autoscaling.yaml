apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: solver
  namespace: epiplan
spec:
  scaleTargetRef: {name: solver}
  minReplicaCount: 0
  maxReplicaCount: 16
  pollingInterval: 5
  cooldownPeriod: 300
  triggers:
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.epiplan.svc.cluster.local:8222
        account: $G
        stream: queues
        consumer: optimization
        # The lag counts solves in progress too, so this is EPIPLAN_SOLVER_SLOTS.
        lagThreshold: "1"
        activationLagThreshold: "0"
