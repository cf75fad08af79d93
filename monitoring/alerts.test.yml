# promtool test rules monitoring/alerts.test.yml
# An entry with no exp_alerts says that the alert is silent then.
rule_files: [alerts.yml]

tests:
  - name: one console is enough, and none is an alarm
    interval: 1m
    input_series:
      - series: up{job="fundline",instance="a"}
        values: 0x20
      - series: up{job="fundline",instance="b"}
        values: 1x9 0x10
    alert_rule_test:
      - { eval_time: 9m, alertname: FundlineSilent }
      - eval_time: 13m
        alertname: FundlineSilent
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No console gives metrics, so no other rule can fire. Check the console and Postgres.

  - name: a worker that restarts is no alarm, and one that stays away is
    interval: 1m
    input_series:
      - series: fundline_workers{stage="intake"}
        values: 1 0 1 1 0x10
      - series: fundline_workers{stage="edit"}
        values: 1x14
    alert_rule_test:
      - { eval_time: 3m, alertname: FundlineWorkerMissing }
      - eval_time: 7m
        alertname: FundlineWorkerMissing
        exp_alerts:
          - exp_labels: { severity: critical, stage: intake }
            exp_annotations:
              summary: No intake worker is running.

  - name: work is stuck, and then set aside
    interval: 1m
    input_series:
      - series: fundline_stuck
        values: 0x4 1x4 0x10
      - series: fundline_set_aside
        values: 0x14 1x5
    alert_rule_test:
      - { eval_time: 4m, alertname: FundlineWorkStuck }
      - eval_time: 8m
        alertname: FundlineWorkStuck
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: Work is not moving, or was set aside. `fundline status` says which.
      - { eval_time: 12m, alertname: FundlineWorkStuck }
      - eval_time: 18m
        alertname: FundlineWorkStuck
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: Work is not moving, or was set aside. `fundline status` says which.

  - name: a share goes, a folder is shut and the worker stops, as two consoles see it
    interval: 1m
    input_series:
      - series: fundline_inbox_failing{cause="gone",instance="a"}
        values: 0x4 1x9 0x5
      - series: fundline_inbox_failing{cause="gone",instance="b"}
        values: 0x4 1x9 0x5
      - series: fundline_inbox_failing{cause="unreadable"}
        values: 0x4 1x9 0x5
      - series: fundline_inbox_failing{cause="no-worker"}
        values: 0x4 1x9 0x5
    alert_rule_test:
      - { eval_time: 5m, alertname: FundlineInboxFailing }
      - eval_time: 8m
        alertname: FundlineInboxFailing
        exp_alerts:
          - exp_labels: { severity: critical, cause: gone }
            exp_annotations:
              summary: Files are not being taken from the inbox (gone). `fundline status` says why.
          - exp_labels: { severity: critical, cause: unreadable }
            exp_annotations:
              summary: Files are not being taken from the inbox (unreadable). `fundline status` says why.
          - exp_labels: { severity: critical, cause: no-worker }
            exp_annotations:
              summary: Files are not being taken from the inbox (no-worker). `fundline status` says why.
      - { eval_time: 16m, alertname: FundlineInboxFailing }

  - name: an ignored name lies for an hour, and what already fails is not told twice
    interval: 1m
    input_series:
      - series: fundline_inbox_oldest_seconds{cause="ignored"}
        values: 0+60x70
      - series: fundline_inbox_failing{cause="ignored"}
        values: 0x70
      - series: fundline_inbox_oldest_seconds{cause="not-taken"}
        values: 0+60x70
      - series: fundline_inbox_failing{cause="not-taken"}
        values: 1x70
    alert_rule_test:
      - { eval_time: 59m, alertname: FundlineInboxLeftLying }
      - eval_time: 62m
        alertname: FundlineInboxLeftLying
        exp_alerts:
          - exp_labels: { severity: warning, cause: ignored }
            exp_annotations:
              summary: Something has lain in the inbox for over an hour (ignored). `fundline status` names it.

  - name: a file changes, and a person deals with it
    interval: 1m
    input_series:
      - series: fundline_changed_files
        values: 0 0 1 1 0
    alert_rule_test:
      - { eval_time: 1m, alertname: FundlineFileChanged }
      - eval_time: 2m
        alertname: FundlineFileChanged
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A file changed after it was taken, and its payments wait for a person. `fundline status` names it.
      - { eval_time: 4m, alertname: FundlineFileChanged }

  - name: a routine is missed
    interval: 1m
    input_series:
      - series: fundline_routine_overdue_seconds{routine="daily"}
        values: 0+60x70
      - series: fundline_routine_overdue_seconds{routine="weekly"}
        values: 0x70
    alert_rule_test:
      - { eval_time: 59m, alertname: FundlineRoutineMissed }
      - eval_time: 62m
        alertname: FundlineRoutineMissed
        exp_alerts:
          - exp_labels: { severity: critical, routine: daily }
            exp_annotations:
              summary: The daily routine came due over an hour ago, and has not been finished.

  - name: a payment file is not delivered
    interval: 1m
    input_series:
      - series: fundline_undelivered_payment_file_seconds
        values: 0+60x14 0x5
    alert_rule_test:
      - { eval_time: 9m, alertname: FundlinePaymentFileUndelivered }
      - eval_time: 12m
        alertname: FundlinePaymentFileUndelivered
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: Payments were scheduled over ten minutes ago, and their file is not in the outbox.
      - { eval_time: 16m, alertname: FundlinePaymentFileUndelivered }
