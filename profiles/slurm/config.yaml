# snakemake --profile profiles/slurm      (needs the cluster extra)
# Each notebook is one job, with the threads, memory and minutes that its rule states.
executor: slurm
jobs: 40
latency-wait: 60

# The default, sacct, knows of no job on a cluster without accounting, and the run then waits for
# ever. Snakemake goes back to sacct by itself if squeue forgets ended jobs too soon (MinJobAge).
slurm-status-command: squeue

# Your cluster may need these.
# default-resources:
#   slurm_account: my-account
#   slurm_partition: short
