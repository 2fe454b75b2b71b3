//! Runs cases through the real macro. They are split into batches, and each batch becomes a program.

mod cache;
pub(crate) mod front_end;
mod process;
mod rustc;
mod source;
mod supervisor;
pub mod worker;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::case::{Case, Verdict};
use rustc::{BuildError, Rustc};
use source::Source;

/// Each program instantiates the runtime's generic code again, while a large one takes long to build again without a
/// query that failed.
const QUERIES_IN_A_BATCH: usize = 120;

/// Cases with their positions among all.
type Batch<'c> = Vec<(usize, &'c Case)>;

/// A verdict for each case. What it generates and builds stays in `work`, and is used again while ogo is unchanged.
pub fn run(cases: &[Case], work: &Path) -> Result<Vec<Verdict>, String> {
    let rustc = Rustc::prepare(work)?;
    let threads = thread::available_parallelism().map_or(1, usize::from);
    let (batches, next, verdicts) = (batches(cases, threads), AtomicUsize::new(0), Mutex::new(Vec::new()));
    let take_batches = || {
        while let Some(batch) = batches.get(next.fetch_add(1, Ordering::Relaxed)) {
            let judged = judge(batch, &rustc);
            let mut verdicts = verdicts.lock().expect("no thread panics with the lock");
            verdicts.extend(judged);
            eprintln!("ran {} of {}", verdicts.len(), cases.len());
        }
    };
    thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(take_batches))));
    let mut verdicts = verdicts.into_inner().expect("no thread panics with the lock");
    verdicts.sort_by_key(|&(position, _)| position);
    Ok(verdicts.into_iter().map(|(_, verdict)| verdict).collect())
}

/// Neighbours stay together, since they tend to share queries.
fn batches(cases: &[Case], threads: usize) -> Vec<Batch<'_>> {
    let distinct: BTreeSet<_> = cases.iter().flat_map(Case::queries).map(|query| &query.text).collect();
    let size = distinct.len().div_ceil(threads).clamp(1, QUERIES_IN_A_BATCH);
    let (mut batches, mut batch, mut texts) = (Vec::new(), Batch::new(), BTreeSet::new());
    for (position, case) in cases.iter().enumerate() {
        texts.extend(case.queries().into_iter().map(|query| &query.text));
        if texts.len() > size && !batch.is_empty() {
            batches.push(std::mem::take(&mut batch));
            texts = case.queries().into_iter().map(|query| &query.text).collect();
        }
        batch.push((position, case));
    }
    batches.push(batch);
    batches
}

fn judge(batch: &[(usize, &Case)], rustc: &Rustc) -> Vec<(usize, Verdict)> {
    if batch.is_empty() {
        return Vec::new();
    }
    let cases: Vec<_> = batch.iter().map(|&(_, case)| case).collect();
    let source = Source::of(&cases);
    match (rustc.build(&source), batch) {
        (Ok(program), _) => {
            batch.iter().map(|&(position, _)| position).zip(supervisor::run(&program, &cases)).collect()
        }
        (Err(BuildError::InQueries(errors)), _) => {
            let (mut verdicts, mut rest) = (Vec::new(), Batch::new());
            for &(position, case) in batch {
                match case.queries().into_iter().find_map(|query| errors.get_key_value(query.text.as_str())) {
                    Some((text, error)) => {
                        verdicts.push((position, Err(format!("does not build: {error}\nin: {text}"))))
                    }
                    None => rest.push((position, case)),
                }
            }
            verdicts.extend(judge(&rest, rustc));
            verdicts
        }
        (Err(BuildError::Elsewhere(why)), &[(position, _)]) => vec![(position, Err(format!("does not build: {why}")))],
        (Err(BuildError::Elsewhere(_)), _) => {
            batch.chunks(batch.len().div_ceil(2)).flat_map(|half| judge(half, rustc)).collect()
        }
    }
}
