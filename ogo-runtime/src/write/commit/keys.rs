//! The keys of arena items, once those are where they will stay.

use alloc::vec::Vec;

use super::atlas::{Atlas, ROOT};
use super::sweep::Stage;
use crate::error::{Error, ErrorKind};
use crate::value::Val;
use crate::write::edits::Rekey;
use crate::write::journal::misfit;
use crate::write::walk::{Entry, FieldId};
use crate::write::{Layout, Set};

pub(super) fn compute(atlas: &Atlas, rekeys: &[Rekey], alive: &Set<Entry>, stage: &mut Stage) -> Result<(), Error> {
    for rekey in rekeys.iter().filter(|rekey| alive.contains(&atlas.entry(rekey.holder))) {
        let field = (atlas.entry(rekey.holder), rekey.field.position);
        let keys = rekey.targets.iter().map(|&node| key(atlas, field, rekey, atlas.entry(node)));
        let mut keys = keys.collect::<Result<Vec<_>, _>>()?;
        let value = match rekey.kind.layout {
            Layout::Sequence => keys.into(),
            Layout::Required if keys.is_empty() => {
                return Err(atlas.error(ErrorKind::Cardinality, field, format_args!("cannot be empty")));
            }
            _ => keys.pop().unwrap_or_default(),
        };
        let prepared = (rekey.kind.prepare)(&value).map_err(|why| {
            let (kind, problem) = misfit(why, &value);
            atlas.error(kind, field, format_args!("{problem}"))
        })?;
        stage.swap(field, prepared);
    }
    Ok(())
}

fn key<'q>(atlas: &Atlas, field: FieldId, rekey: &Rekey, item: Entry) -> Result<Val<'q>, Error> {
    let arena = rekey.field.declared.keys_into;
    let is_arena = |holder: &FieldId| atlas.spec(*holder).is_some_and(|spec| spec.declared.arena == arena);
    let place = &atlas.places[item];
    let is_keyed =
        |holder| atlas.kind(holder).is_some_and(|kind| matches!(kind.layout, Layout::Sequence | Layout::Map));
    match place.holder.filter(is_arena) {
        Some(holder) if is_keyed(holder) && nearest_owner(atlas, field.0, holder.0) == Some(holder.0) => {
            Ok(place.spot.to_val())
        }
        _ => {
            let (arena, item) = (arena.unwrap_or_default(), atlas.show(item));
            let problem = format_args!("holds keys into `{arena}`, and {item} would not be an item of that arena");
            Err(atlas.error(ErrorKind::DanglingKey, field, problem))
        }
    }
}

/// The first node of the type of `sample` on the way up from `entry`.
fn nearest_owner(atlas: &Atlas, entry: Entry, sample: Entry) -> Option<Entry> {
    let way = core::iter::successors(Some(entry), |&entry| atlas.places[entry].holder.map(|holder| holder.0));
    // A shared node remembers the field that it was first found in, which may since have moved below it.
    way.take(atlas.places.len())
        .take_while(|&entry| entry != ROOT)
        .find(|&entry| atlas.node_type(entry) == atlas.node_type(sample))
}
