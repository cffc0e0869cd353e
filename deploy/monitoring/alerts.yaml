groups:
  - name: epiplan
    rules:
      - alert: EpiplanAbsent
        expr: absent(epiplan_store_connected)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No epiplan process is being scraped.
      - alert: EpiplanStoreUnreachable
        expr: epiplan_store_connected == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot reach NATS."
      - alert: EpiplanCallsFailing
        expr: |
          sum(rate(epiplan_requests_total{code=~"INTERNAL|UNAVAILABLE"}[10m]))
            / sum(rate(epiplan_requests_total[10m])) > 0.05
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Over 5% of calls fail through no fault of the caller.
      # A solve may take an hour, so a queue can rightly stand still that long.
      - alert: EpiplanQueueStalled
        expr: |
          max by (queue) (min_over_time(epiplan_queue_depth{queue!="runs"}[75m])) > 0
            unless sum by (queue) (increase(epiplan_work_total[75m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The {{ $labels.queue }} queue has work, but nothing has ended for 75 minutes.
      - alert: EpiplanWorkRetried
        expr: sum by (queue) (increase(epiplan_retries_total[30m])) > 3
        labels: {severity: warning}
        annotations:
          summary: Workers of the {{ $labels.queue }} queue keep dying. Look for pods that ran out of memory.
      - alert: EpiplanSolvesOutOfTime
        expr: |
          sum(increase(epiplan_solves_total{stop_reason="time_limit"}[6h]))
            / sum(increase(epiplan_solves_total[6h])) > 0.2
        labels: {severity: warning}
        annotations:
          summary: Over a fifth of solves reach their time limit before their gap.
      - alert: EpiplanScheduleMissed
        expr: sum(increase(epiplan_schedule_firings_total{outcome="missed"}[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: A scheduled run was missed.
      - alert: EpiplanScheduleLate
        expr: |
          sum(increase(epiplan_schedule_lateness_seconds_sum[1h]))
            / sum(increase(epiplan_schedule_lateness_seconds_count[1h])) > 120
        labels: {severity: warning}
        annotations:
          summary: Scheduled runs start over two minutes late.
