# A Role cannot say "only your own pod's annotations", so this policy does. Needs Kubernetes 1.32 or later.
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: epiplan-solver
spec:
  matchConstraints:
    resourceRules:
      - {apiGroups: [""], apiVersions: [v1], operations: [UPDATE], resources: [pods]}
  matchConditions:
    - name: solver
      expression: request.userInfo.username == "system:serviceaccount:epiplan:solver"
  validations:
    - expression: object.metadata.name in request.userInfo.extra["authentication.kubernetes.io/pod-name"]
      message: A solver may change only its own pod.
    - expression: object.spec == oldObject.spec && object.metadata.labels == oldObject.metadata.labels
      message: A solver may not change its pod's spec or labels.
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: epiplan-solver
spec:
  policyName: epiplan-solver
  validationActions: [Deny]
