//! Finding the name that a misspelling was meant to be.

/// "did you mean …?", if some candidate is close enough to `name`.
pub(super) fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let folded = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let name = folded(name);
    let tolerance = ((name.len() + 1) / 3).min(3);
    let (_, closest) = candidates
        .filter(|candidate| candidate.chars().count().abs_diff(name.len()) <= tolerance)
        .map(|candidate| (distance(&name, &folded(candidate)), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)?;
    Some(format!("did you mean `{closest}`?"))
}

/// How many insertions, deletions, replacements and swaps of neighbours turn one text into the other.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut before_previous = Vec::new();
    let mut previous: Vec<usize> = (0..=b.len()).collect();
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (previous[j] + usize::from(a[i] != b[j])).min(previous[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(before_previous[j - 1] + 1);
            }
            row.push(best);
        }
        before_previous = std::mem::replace(&mut previous, row);
    }
    previous[b.len()]
}
