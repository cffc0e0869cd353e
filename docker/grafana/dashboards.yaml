apiVersion: 1
providers:
  - {name: epiplan, type: file, options: {path: /etc/grafana/dashboards}}
