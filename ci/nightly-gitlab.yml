# Nightly fuzzing on GitLab CI. Include this file in .gitlab-ci.yml, copy nightly.sh to
# ci/, change the lines marked "yours", and add a pipeline schedule.
.ccspec-nightly:
  image: golang:1.26 # yours
  cache:
    key: ccspec-fuzz
    paths: [ccspec-fuzz/corpus, ccspec-fuzz/findings]

ccspec-fuzz:
  extends: .ccspec-nightly
  stage: test
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  parallel: 4
  timeout: 2h 30m # more than CCSPEC_FOR
  variables:
    CCSPEC_TARGET: exec:./adapter # yours
    CCSPEC_FOR: 2h
  cache:
    policy: pull
  script:
    - go install github.com/ccspec/ccspec/cmd/ccspec@latest # yours: pin a version
    - make adapter # yours
    - ci/nightly.sh
  artifacts:
    when: always
    paths: [ccspec-fuzz]
    expire_in: 2 weeks

# GitLab unpacks the folders of the shards over each other, which merges them. This job
# keeps the result for the next night.
ccspec-fuzz-merge:
  extends: .ccspec-nightly
  stage: .post
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
      when: always
  dependencies: [ccspec-fuzz]
  cache:
    policy: push
    when: always
  script:
    - ls -R ccspec-fuzz/findings
