//! The picture of a violation: its witnesses, the ways to them, and the relationships among all those nodes.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, string::String, vec::Vec};

use super::show::{nodes_in, show};
use super::ways::{STEPS_AT_AN_END, Ways};
use crate::graph::{AnyNode, AnyRelationship, Handle, Link, NodeId, RelationshipId};
use crate::memory::Exit;
use crate::picture::{Arrow, Caption, Picture};
use crate::value::Val;

/// How many items of a list are searched for witnesses, and how many steps of a path are drawn.
const MOST_ITEMS: usize = 48;
/// Beyond this many arrows, only those that are witnesses are drawn.
const MOST_ARROWS: usize = 1000;

/// Draws the named values of a violation's rows.
pub(super) fn sketch<'a, 'q: 'a>(
    witnesses: impl Iterator<Item = (&'static str, &'a Val<'q>)>,
    ways: &Ways<'q>,
    exit: Exit<'q, '_>,
) -> Picture {
    let (places, drawn, on_ways, opened, nodes, arrows) = Default::default();
    let mut sketch = Sketch { exit, places, drawn, on_ways, opened, nodes, arrows };
    for (name, value) in witnesses {
        nodes_in(value).into_iter().for_each(|node| sketch.add_way(ways, node));
        sketch.mark(name, value);
    }
    (0..sketch.nodes.len()).for_each(|place| sketch.connect(sketch.nodes[place].node));
    Picture { boxes: sketch.nodes.iter().map(|node| node.caption(exit)).collect(), arrows: sketch.arrows }
}

struct Sketch<'q, 'g> {
    exit: Exit<'q, 'g>,
    places: BTreeMap<NodeId, usize>,
    drawn: BTreeSet<RelationshipId>,
    on_ways: BTreeSet<NodeId>,
    /// The fields on the ways, by owner. No other field's lock is waited for.
    opened: BTreeSet<(NodeId, u64)>,
    nodes: Vec<Sketched<'q>>,
    arrows: Vec<Arrow>,
}

struct Sketched<'q> {
    node: AnyNode<'q>,
    /// The columns that it is, or `None` if it is no witness.
    names: Option<BTreeSet<&'static str>>,
}

impl<'q> Sketch<'q, '_> {
    fn place(&mut self, node: AnyNode<'q>) -> usize {
        *self.places.entry(node.id()).or_insert_with(|| {
            self.nodes.push(Sketched { node, names: None });
            self.nodes.len() - 1
        })
    }

    fn add_way(&mut self, ways: &Ways<'q>, witness: AnyNode<'q>) {
        let mut steps = ways.steps_to(witness.id());
        // The ways form a tree, so this one is new only from where it leaves the others.
        steps.drain(..steps.iter().rposition(|(_, node)| self.on_ways.contains(&node.id())).unwrap_or(0));
        if let Some(left_out @ 2..) = steps.len().checked_sub(2 * STEPS_AT_AN_END) {
            steps.drain(STEPS_AT_AN_END..STEPS_AT_AN_END + left_out);
            let [from, to] = [STEPS_AT_AN_END - 1, STEPS_AT_AN_END].map(|at| self.place(steps[at].1));
            self.arrows.push(Arrow { from, to, caption: Caption::new(&format!("… {left_out} nodes …")) });
        }
        self.opened.extend(steps.windows(2).map(|pair| (pair[0].1.id(), pair[1].0.hash)));
        self.on_ways.extend(steps.iter().map(|(_, node)| node.id()));
        steps.iter().for_each(|&(_, node)| _ = self.place(node));
    }

    fn mark(&mut self, name: &'static str, value: &Val<'q>) {
        let mut pending = Vec::from([value]);
        while let Some(part) = pending.pop() {
            match part {
                Val::Node(node) => self.mark_node(*node, Some(name)),
                Val::Relationship(link) => self.mark_relationship(link),
                Val::Path(path) => {
                    self.mark_node(path.start, None);
                    path.relationships.iter().take(MOST_ITEMS).for_each(|link| self.mark_relationship(link));
                    path.nodes().last().into_iter().for_each(|end| self.mark_node(end, None));
                }
                Val::List(items) => pending.extend(items.iter().take(MOST_ITEMS).rev()),
                Val::Map(entries) => pending.extend(entries.iter().take(MOST_ITEMS).rev().map(|(_, value)| value)),
                _ => {}
            }
        }
    }

    fn mark_node(&mut self, node: AnyNode<'q>, name: Option<&'static str>) {
        let place = self.place(node);
        self.nodes[place].names.get_or_insert_default().extend(name);
    }

    fn mark_relationship(&mut self, link: &AnyRelationship<'q>) {
        self.mark_node(link.start, None);
        self.mark_node(link.end, None);
        self.draw(link, true);
    }

    fn draw(&mut self, link: &AnyRelationship<'q>, is_marked: bool) {
        if self.drawn.insert(link.id()) {
            let mut caption = Caption::new(&link.type_name());
            caption.is_marked = is_marked;
            _ = link.properties(self.exit.cx, |key, value| {
                caption.add_property(key, show(&value, self.exit));
                Ok(())
            });
            let (from, to) = (self.place(link.start), self.place(link.end));
            self.arrows.push(Arrow { from, to, caption });
        }
    }

    /// A field that cannot be read, such as a busy cell, is passed over.
    fn connect(&mut self, node: AnyNode<'q>) {
        let cx = self.exit.cx;
        _ = node.fields(cx, &[], |data| {
            if data.holds_nodes() && (!data.info.waits || self.opened.contains(&(node.id(), data.info.hash))) {
                _ = node.relationships(cx, &[data.info.hash], |link, _| {
                    if self.arrows.len() < MOST_ARROWS && self.places.contains_key(&link.end.id()) {
                        self.draw(&link, false);
                    }
                    Ok(())
                });
            }
            Ok(())
        });
    }
}

impl<'q> Sketched<'q> {
    fn caption(&self, exit: Exit<'q, '_>) -> Caption {
        let names = self.names.iter().flatten().copied().collect::<Vec<_>>().join(", ");
        let mut caption = self.stored_caption(&names, exit).unwrap_or_else(|| self.object_caption(&names, exit));
        caption.is_marked = self.names.is_some();
        caption
    }

    fn object_caption(&self, names: &str, exit: Exit<'q, '_>) -> Caption {
        let mut caption = Caption::new(&heading(names, self.node.labels()));
        _ = self.node.fields(exit.cx, &[], |data| {
            match (!data.holds_nodes()).then(|| (!data.info.waits).then(|| data.value(exit.cx))) {
                None | Some(Some(Ok(Val::Null))) => {}
                Some(Some(Ok(value))) => caption.add_property(data.info.name, show(&value, exit)),
                Some(Some(Err(_))) => caption.add_property(data.info.name, "<unreadable>"),
                Some(None) => caption.add_property(data.info.name, "<behind a lock>"),
            }
            Ok(())
        });
        caption
    }

    #[cfg(feature = "store")]
    fn stored_caption(&self, names: &str, exit: Exit<'q, '_>) -> Option<Caption> {
        let record = self.node.record()?;
        let mut caption = Caption::new(&heading(names, record.labels(exit.cx).ok()?.iter().map(|label| &**label)));
        record.properties(exit.cx).ok()?.iter().for_each(|(key, value)| caption.add_property(key, show(value, exit)));
        Some(caption)
    }

    #[cfg(not(feature = "store"))]
    fn stored_caption(&self, _: &str, _: Exit<'q, '_>) -> Option<Caption> {
        None
    }
}

/// As in a pattern: `a:Expr:Add`.
fn heading<'a>(names: &str, labels: impl Iterator<Item = &'a str>) -> String {
    labels.fold(names.into(), |heading: String, label| heading + ":" + label)
}
