# For `promtool test rules`: a healthy system, then one with every fault.
rule_files: [../../deploy/monitoring/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'epiplan_store_connected{instance="a"}', values: 1x100}
      - {series: 'epiplan_requests_total{code="OK"}', values: 0+99x100}
      - {series: 'epiplan_requests_total{code="INVALID_ARGUMENT"}', values: 0+50x100}
      - {series: 'epiplan_requests_total{code="INTERNAL"}', values: 0+1x100}
      - {series: 'epiplan_queue_depth{queue="optimization"}', values: 5x100}
      - {series: 'epiplan_work_total{queue="optimization"}', values: 0x50 1x50}
      - {series: 'epiplan_retries_total{queue="fitting"}', values: 0x80 1x20}
      - {series: 'epiplan_solves_total{stop_reason="gap_reached"}', values: 0+9x100}
      - {series: 'epiplan_solves_total{stop_reason="time_limit"}', values: 0+1x100}
      - {series: 'epiplan_schedule_firings_total{outcome="missed"}', values: 0x100}
      - {series: epiplan_schedule_lateness_seconds_sum, values: 0+2x100}
      - {series: epiplan_schedule_lateness_seconds_count, values: 0+1x100}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 90m, exp_samples: []}

  - interval: 1m
    input_series:
      - {series: 'epiplan_store_connected{instance="a"}', values: 0x100}
      - {series: 'epiplan_requests_total{code="OK"}', values: 0+9x100}
      - {series: 'epiplan_requests_total{code="UNAVAILABLE"}', values: 0+1x100}
      # With the solvers scaled to zero, no series of work exists.
      - {series: 'epiplan_queue_depth{queue="optimization"}', values: 0x5 5x95}
      - {series: 'epiplan_retries_total{queue="fitting"}', values: 0+1x100}
      - {series: 'epiplan_solves_total{stop_reason="time_limit"}', values: 0+1x100}
      - {series: 'epiplan_schedule_firings_total{outcome="missed"}', values: 0x80 1x20}
      - {series: epiplan_schedule_lateness_seconds_sum, values: 0+200x100}
      - {series: epiplan_schedule_lateness_seconds_count, values: 0+1x100}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 90m
        exp_samples:
          - {labels: '{alertname="EpiplanStoreUnreachable"}', value: 1}
          - {labels: '{alertname="EpiplanCallsFailing"}', value: 1}
          - {labels: '{alertname="EpiplanQueueStalled"}', value: 1}
          - {labels: '{alertname="EpiplanWorkRetried"}', value: 1}
          - {labels: '{alertname="EpiplanSolvesOutOfTime"}', value: 1}
          - {labels: '{alertname="EpiplanScheduleMissed"}', value: 1}
          - {labels: '{alertname="EpiplanScheduleLate"}', value: 1}
      - {expr: 'ALERTS{alertname="EpiplanQueueStalled", alertstate="firing"}', eval_time: 60m, exp_samples: []}

  - interval: 1m
    alert_rule_test:
      - alertname: EpiplanAbsent
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No epiplan process is being scraped.}
