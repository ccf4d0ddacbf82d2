# snakemake --profile profiles/slurm      (needs the cluster extra)
# Each notebook is one job, with the threads, memory and minutes that its rule states.
executor: slurm
jobs: 40
latency-wait: 60

# Your cluster may need these.
# default-resources:
#   slurm_account: my-account
#   slurm_partition: short
