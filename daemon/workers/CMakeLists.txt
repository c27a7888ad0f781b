readonce_library(workers
  SOURCES
    dispatcher.cc
    job.cc
    job_lane.cc
    limits.cc
    merge.cc
    model_cache.cc
    policy.cc
    receipt_format.cc
    recorder.cc
    rows.cc
    scheduler.cc
    solve.cc
    source_status.cc
    subscription.cc
  USES readonce::catalog Boost::context)
target_compile_definitions(readonce_workers PUBLIC READONCE_VERSION="${PROJECT_VERSION}")
