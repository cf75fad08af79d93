# Prometheus alert rules for Fundline. They expect the console's /metrics under the job name "fundline".
# Every console gives the same figures, so each rule takes their maximum and fires once.
groups:
  - name: fundline
    rules:
      - alert: FundlineSilent
        expr: absent(up{job="fundline"} == 1)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No console gives metrics, so no other rule can fire. Check the console and Postgres.

      - alert: FundlineWorkerMissing
        expr: max by (stage) (fundline_workers) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No {{ $labels.stage }} worker is running.

      - alert: FundlineWorkStuck
        expr: max(fundline_stuck) > 0 or max(fundline_set_aside) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Work is not moving, or was set aside. `fundline status` says which.

      - alert: FundlineInboxFailing
        expr: max by (cause) (fundline_inbox_failing) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Files are not being taken from the inbox ({{ $labels.cause }}). `fundline status` says why.

      - alert: FundlineInboxLeftLying
        expr: >-
          max by (cause) (fundline_inbox_oldest_seconds) > 3600
          unless max by (cause) (fundline_inbox_failing) > 0
        labels: { severity: warning }
        annotations:
          summary: Something has lain in the inbox for over an hour ({{ $labels.cause }}). `fundline status` names it.

      - alert: FundlineFileChanged
        expr: max(fundline_changed_files) > 0
        labels: { severity: critical }
        annotations:
          summary: A file changed after it was taken, and its payments wait for a person. `fundline status` names it.

      - alert: FundlineRoutineMissed
        expr: max by (routine) (fundline_routine_overdue_seconds) > 3600
        labels: { severity: critical }
        annotations:
          summary: The {{ $labels.routine }} routine came due over an hour ago, and has not been finished.

      - alert: FundlinePaymentFileUndelivered
        expr: max(fundline_undelivered_payment_file_seconds) > 600
        labels: { severity: critical }
        annotations:
          summary: Payments were scheduled over ten minutes ago, and their file is not in the outbox.
