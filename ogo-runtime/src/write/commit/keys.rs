//! The keys of arena items, once those are where they will stay.

use alloc::vec::Vec;

use super::atlas::{Atlas, ROOT};
use super::sweep::Stage;
use crate::error::{Error, ErrorKind};
use crate::graph::NodeId;
use crate::value::Val;
use crate::write::edits::{Anchor, Berth, Rekey};
use crate::write::journal::misfit;
use crate::write::walk::Entry;
use crate::write::{Edits, Layout, Set};

pub(super) fn compute(atlas: &Atlas, edits: &Edits, alive: &Set<Entry>, stage: &mut Stage) -> Result<(), Error> {
    for anchor in edits.anchors.iter().filter(|anchor| alive.contains(&atlas.entry(anchor.top))) {
        check(atlas, edits, anchor)?;
    }
    for rekey in edits.rekeys.iter().filter(|rekey| alive.contains(&atlas.entry(rekey.holder))) {
        let field = (atlas.entry(rekey.holder), rekey.field.position);
        let keys = rekey.targets.iter().map(|&item| key(atlas, edits, rekey, item));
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

fn key<'q>(atlas: &Atlas, edits: &Edits, rekey: &Rekey, item: NodeId) -> Result<Val<'q>, Error> {
    let (holder, arena) = (atlas.entry(rekey.holder), rekey.field.declared.keys_into.unwrap_or_default());
    let berth = edits.berths[&item].iter().find(|berth| berth.arena == arena && is_nearest(atlas, holder, berth));
    berth.map(|berth| berth.spot.to_val()).ok_or_else(|| {
        let item = atlas.type_name(item.node_type);
        let problem =
            format_args!("holds keys into `{arena}`, and the `{item}` that it leads to would not be in that arena");
        atlas.error(ErrorKind::DanglingKey, (holder, rekey.field.position), problem)
    })
}

fn check(atlas: &Atlas, edits: &Edits, anchor: &Anchor) -> Result<(), Error> {
    let top = atlas.entry(anchor.top);
    let is_in_reach = |berth: &Berth| anchor.inside.contains(&berth.owner) || is_nearest(atlas, top, berth);
    // An item with no berth is in an arena that queries cannot write, or has left its own, which a rekey reports.
    let is_lost = |item| !edits.berths[item].is_empty() && !edits.berths[item].iter().any(is_in_reach);
    let Some((field, _)) = anchor.keys.iter().find(|(_, item)| is_lost(item)) else { return Ok(()) };
    let problem = "holds a key into an arena that it would leave";
    Err(Error::new(
        ErrorKind::DanglingKey,
        format_args!("the field `{field}` in or below {} {problem}", atlas.show(top)),
    ))
}

/// Whether the owner of `berth` is the first node of its type on the way up from `entry`.
fn is_nearest(atlas: &Atlas, entry: Entry, berth: &Berth) -> bool {
    let way = core::iter::successors(Some(entry), |&entry| atlas.places[entry].holder.map(|holder| holder.0));
    // A shared node remembers the field that it was first found in, which may since have moved below it.
    let mut way = way.take(atlas.places.len()).take_while(|&entry| entry != ROOT);
    way.find(|&entry| atlas.node_type(entry) == Some(berth.owner.node_type)) == Some(atlas.entry(berth.owner))
}
