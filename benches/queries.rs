//! Every workload as a criterion group of two: `cargo bench --bench queries [FILTER]`.

mod workloads;

use std::time::Duration;

use criterion::Criterion;
use workloads::suite::Side;

fn main() {
    let criterion = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(300));
    let mut criterion = criterion.measurement_time(Duration::from_secs(1)).configure_from_args();
    workloads::for_each(&mut |workload| {
        let mut group = criterion.benchmark_group(workload.name());
        for (name, side) in [("plain", Side::Plain), ("ogo", Side::Query)] {
            group.bench_function(name, |bencher| bencher.iter_custom(|runs| workload.time(side, runs)));
        }
        group.finish();
    });
    criterion.final_summary();
}
