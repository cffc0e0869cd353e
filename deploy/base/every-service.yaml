# What all the Deployments have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      labels:
        app.kubernetes.io/name: epiplan
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9090"
        # Otherwise this volume keeps Cluster Autoscaler from ever removing the pod's node.
        cluster-autoscaler.kubernetes.io/safe-to-evict-local-volumes: tmp
    spec:
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: epiplan
          image: epiplan:0.2.0
          command: [epiplan]
          envFrom:
            - configMapRef: {name: epiplan}
          env:
            - name: EPIPLAN_NATS_TOKEN
              valueFrom: {secretKeyRef: {name: nats-credentials, key: token}}
          ports:
            - {name: metrics, containerPort: 9090}
          startupProbe:
            httpGet: {path: /livez, port: 9090}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /livez, port: 9090}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: 9090}
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 1Gi}}
