# One machine: NATS, the services, Prometheus, Loki and Grafana. Ports open on loopback only.
name: epiplan

x-settings: &settings
  EPIPLAN_NATS_URL: nats://nats:4222
  EPIPLAN_NATS_TOKEN: ${EPIPLAN_NATS_TOKEN:?set it to a long random word}
  EPIPLAN_METRICS_LISTEN: 0.0.0.0:9090

x-service: &service
  image: epiplan:0.2.0
  pull_policy: never
  environment: *settings
  depends_on: [nats]
  restart: unless-stopped
  stop_grace_period: 45s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  logging:
    driver: syslog
    options: {syslog-address: "udp://127.0.0.1:1514", syslog-format: rfc5424micro, tag: "{{.Name}}"}

services:
  nats:
    <<: *service
    build: {context: .., dockerfile: docker/Dockerfile}
    pull_policy: build
    depends_on: []
    entrypoint: [nats-server]
    command: [--config, /etc/nats.conf]
    environment:
      QUOTED_TOKEN: '"${EPIPLAN_NATS_TOKEN}"'
    volumes: [./nats.conf:/etc/nats.conf:ro, nats:/data]

  gateway:
    <<: *service
    command: [serve, all, --role, api]
    environment:
      <<: *settings
      EPIPLAN_LISTEN: 0.0.0.0:50051
      EPIPLAN_REQUIRE_KEYS: "true"
      EPIPLAN_ALLOW_PLAINTEXT: "true"
      # Uploads wait in /tmp, which here is memory.
      EPIPLAN_UPLOAD_SPACE_MB: "1024"
    ports: ["127.0.0.1:50051:50051"]

  web:
    <<: *service
    command: [serve, web]
    depends_on: [gateway]
    environment:
      EPIPLAN_SERVER: gateway:50051
      EPIPLAN_LISTEN: 0.0.0.0:8080
      EPIPLAN_METRICS_LISTEN: 0.0.0.0:9090
      EPIPLAN_ALLOW_PLAINTEXT: "true"
    ports: ["127.0.0.1:8080:8080"]

  ingestion: {<<: *service, command: [serve, ingestion, --role, worker]}
  fitting: {<<: *service, command: [serve, fitting, --role, worker]}
  forecasting: {<<: *service, command: [serve, forecasting, --role, worker]}
  optimization: {<<: *service, command: [serve, optimization, --role, worker]}
  equity: {<<: *service, command: [serve, equity, --role, worker]}
  coordinator: {<<: *service, command: [serve, coordinator, --role, worker]}

  prometheus:
    image: prom/prometheus:v2.53.0
    restart: unless-stopped
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../deploy/monitoring/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  loki:
    image: grafana/loki:3.1.0
    restart: unless-stopped
    volumes: [loki:/loki]

  alloy:
    image: grafana/alloy:v1.2.1
    restart: unless-stopped
    volumes: [./logs.alloy:/etc/alloy/config.alloy:ro]
    ports: ["127.0.0.1:1514:1514/udp"]

  grafana:
    image: grafana/grafana:11.1.0
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it to the password for Grafana's admin}
    volumes:
      - ./grafana/datasources.yaml:/etc/grafana/provisioning/datasources/epiplan.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/epiplan.yaml:ro
      - ../deploy/monitoring/dashboards:/etc/grafana/dashboards:ro
    ports: ["127.0.0.1:3000:3000"]

volumes:
  nats:
  prometheus:
  loki:
