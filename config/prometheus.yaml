scrape_configs:
  - job_name: mockserver
    scrape_interval: 15s
    static_configs:
      - targets: ["mockserver:8889"]
