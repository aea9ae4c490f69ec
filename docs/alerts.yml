# Example alert rules for Prometheus. operations.md describes the metrics, and what to do about each alert.
# Every process reports the same figures from the database, hence the max().
groups:
  - name: catchflow
    rules:
      - alert: CatchflowDown
        expr: up{job="catchflow"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} does not answer.'

      - alert: CatchflowDatabaseDown
        expr: catchflow_database_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} cannot reach its database, and refuses events.'

      - alert: CatchflowNotReady
        expr: catchflow_ready == 0 and catchflow_database_up == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} cannot reach Temporal. Events are kept, but runs stand still.'

      - alert: CatchflowRunsAreLate
        expr: max(catchflow_relay_lag_seconds) > 60
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'A start or an input has waited {{ $value | humanizeDuration }} for a worker.'

      - alert: CatchflowRefusesRequests
        expr: sum(rate(catchflow_request_duration_seconds_count{status=~"5..", route=~"/v1/.*"}[5m])) > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: Requests keep getting 500 or 503.

      - alert: CatchflowPackIsNotTaking
        expr: max by (pack) (catchflow_queue_age_seconds) > 300
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'A command for {{ $labels.pack }} has waited {{ $value | humanizeDuration }}.'

      - alert: CatchflowPackIsNotAnswering
        expr: max by (pack) (catchflow_taken_age_seconds) > 1800
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.pack }} took a command {{ $value | humanizeDuration }} ago, and has not answered.'

      - alert: CatchflowPackIsDown
        expr: max by (pack) (catchflow_pack_up) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.pack }} is silent, or says that it cannot work.'

      - alert: CatchflowRunsAreFailing
        expr: >-
          sum(rate(catchflow_runs_ended_total{status="failed"}[15m]))
          / sum(rate(catchflow_runs_ended_total[15m])) > 0.1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value | humanizePercentage }} of runs fail.'

      - alert: CatchflowTemplatesAreFailing
        expr: sum(increase(catchflow_template_errors_total[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: A template failed to render, so a flow may not have done its work.

      - alert: CatchflowJobsAreFailing
        expr: sum(increase(catchflow_job_failures_total[15m])) > 5
        labels: { severity: warning }
        annotations:
          summary: A periodic job keeps failing. While retention does, the database grows.
