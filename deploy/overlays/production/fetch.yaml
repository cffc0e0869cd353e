# Stores CDC's newest data as a version of the dataset "overdose", from which a schedule can plan again.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: fetch
  namespace: epiplan
spec:
  # CDC publishes monthly, on no fixed day. A fetch that finds nothing new stores nothing.
  schedule: "17 4 * * *"
  timeZone: America/New_York
  concurrencyPolicy: Forbid
  startingDeadlineSeconds: 21600
  jobTemplate:
    spec:
      backoffLimit: 1
      activeDeadlineSeconds: 3600
      template:
        metadata:
          labels: {app: fetch}
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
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
              args: [data, fetch, overdose, --out, /data/overdose, --dataset, overdose]
              env:
                # The gateway's certificate must have this name.
                - {name: EPIPLAN_SERVER, value: "epiplan.epiplan.svc:50051"}
                - {name: EPIPLAN_CA_FILE, value: /etc/epiplan/fetch/ca.crt}
                - name: EPIPLAN_API_KEY
                  valueFrom: {secretKeyRef: {name: fetch-credentials, key: api-key}}
                # With https_proxy set for the downloads, the gateway is still reached directly.
                - {name: no_proxy, value: epiplan.epiplan.svc}
              resources:
                requests: {cpu: 100m, memory: 256Mi}
                limits: {memory: 1Gi}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: {drop: [ALL]}
              volumeMounts:
                - {name: data, mountPath: /data}
                - {name: ca, mountPath: /etc/epiplan/fetch, readOnly: true}
          volumes:
            - {name: data, persistentVolumeClaim: {claimName: fetch}}
            - name: ca
              secret:
                secretName: fetch-credentials
                items: [{key: ca.crt, path: ca.crt}]
---
# The last good copy of each file, which stands in when its source fails.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: fetch
  namespace: epiplan
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 2Gi}
---
# The one pod that downloads: it reaches the gateway and public HTTPS, and not NATS. Add a rule for a proxy or a mirror.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: fetch
  namespace: epiplan
spec:
  podSelector:
    matchLabels: {app: fetch}
  policyTypes: [Ingress, Egress]
  egress:
    - to: [{podSelector: {matchLabels: {app: gateway}}}]
      ports: [{port: 50051}]
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
        - ipBlock: {cidr: "2000::/3"}
      ports: [{port: 443}]
