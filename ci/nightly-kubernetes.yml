# Nightly fuzzing as a Kubernetes indexed job (1.33 or later). Change the lines marked
# "yours". The shards share one folder, so there is nothing to merge.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: ccspec-fuzz
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 1Gi
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: ccspec-nightly
spec:
  schedule: "17 1 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      completionMode: Indexed
      completions: 4
      parallelism: 4
      backoffLimitPerIndex: 0 # a finding fails its shard, and the others go on
      activeDeadlineSeconds: 9000 # more than CCSPEC_FOR
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          containers:
            - name: fuzz
              image: registry.example.com/stack-with-ccspec:nightly # yours: with ccspec, nightly.sh and the adapter
              command: [/ci/nightly.sh]
              env:
                - { name: CCSPEC_TARGET, value: "exec:/adapter" } # yours
                - { name: CCSPEC_FOR, value: 2h }
                - { name: CCSPEC_SHARDS, value: "4" } # the completions
                - { name: CCSPEC_OUT, value: /ccspec-fuzz }
              resources:
                requests: { cpu: "2", memory: 512Mi }
              volumeMounts:
                - { name: out, mountPath: /ccspec-fuzz }
          volumes:
            - name: out
              persistentVolumeClaim:
                claimName: ccspec-fuzz
