# Daemons need no coordination. Each uses its own node's CPU as its source.
apiVersion: v1
kind: ConfigMap
metadata:
  name: readonce
data:
  readonced.textproto: |
    # Plain text within the cluster: the kubelet's gRPC probes cannot use TLS.
    listen { address: "0.0.0.0:7411" insecure: true }
    metrics { address: "0.0.0.0:9411" insecure: true }
    source { source: "rdrand" }
    limits { model_bytes: 1073741824 total_model_bytes: 1073741824 }
---
# Headless, so that a client of dns:///readonce:7411 balances over the pods.
apiVersion: v1
kind: Service
metadata:
  name: readonce
spec:
  clusterIP: None
  selector: {app: readonce}
  ports:
    - {name: grpc, port: 7411, appProtocol: grpc}
    - {name: metrics, port: 9411}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: readonce
spec:
  replicas: 3
  selector:
    matchLabels: {app: readonce}
  template:
    metadata:
      labels: {app: readonce}
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 5
      containers:
        - name: readonced
          image: readonce:0.4.0
          args: ["--config", "/config/readonced.textproto"]
          ports:
            - {name: grpc, containerPort: 7411}
            - {name: metrics, containerPort: 9411}
          startupProbe:
            grpc: {port: 7411}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            grpc: {port: 7411}
          # A restart would lift a source's quarantine, so liveness ignores the sources.
          livenessProbe:
            grpc: {port: 7411, service: liveness}
          resources:
            requests: {cpu: "1", memory: 512Mi}
            limits: {cpu: "2", memory: 2Gi}
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
          volumeMounts:
            - {name: config, mountPath: /config, readOnly: true}
      volumes:
        - name: config
          configMap: {name: readonce}
