# The one gRPC entry point. It serves all six APIs, the optimization API included, and does no queued work.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: gateway
spec:
  selector:
    matchLabels: {app: gateway}
  template:
    metadata:
      labels: {app: gateway}
    spec:
      serviceAccountName: gateway
      terminationGracePeriodSeconds: 45
      containers:
        - name: epiplan
          args: [serve, all, --role, api]
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 4Gi}
          env:
            - {name: EPIPLAN_LISTEN, value: "0.0.0.0:50051"}
            - {name: EPIPLAN_REQUIRE_KEYS, value: "true"}
            - {name: EPIPLAN_TLS_CERT_FILE, value: /etc/epiplan/tls/tls.crt}
            - {name: EPIPLAN_TLS_KEY_FILE, value: /etc/epiplan/tls/tls.key}
          ports:
            - {name: grpc, containerPort: 50051}
          volumeMounts:
            - {name: tls, mountPath: /etc/epiplan/tls, readOnly: true}
      volumes:
        - {name: tls, secret: {secretName: epiplan-tls}}
---
apiVersion: v1
kind: Service
metadata:
  name: epiplan
spec:
  selector: {app: gateway}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: gateway
spec:
  podSelector:
    matchLabels: {app: gateway}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 50051}]
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: gateway
automountServiceAccountToken: false
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: gateway}
