# The conformance gate on GitLab CI. Include this file in .gitlab-ci.yml, copy gate.sh
# to ci/, and change the lines marked "yours".
ccspec-gate:
  stage: test
  image: golang:1.26
  timeout: 15m
  variables:
    CCSPEC_PROFILE: ccspec/profile.yaml # yours
    CCSPEC_KNOWN_FAILURES: ccspec/known-failures.txt # yours
  script:
    - go install github.com/ccspec/ccspec/cmd/ccspec@latest # yours: pin a version
    - make adapter # yours
    - ci/gate.sh exec:./adapter # yours
  artifacts:
    when: always
    paths: [ccspec-reports]
    reports:
      junit: ccspec-reports/junit.xml
