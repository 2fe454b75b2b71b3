//! A tree of widgets behind `Box<dyn Widget>`. Plain Rust gets the virtual methods that it needs.

use std::any::Any;

use ogo::{DynQueryable, Queryable, cypher};

use super::{Data, Random, Suite};

trait Widget: DynQueryable + Any {
    fn width(&self) -> Option<u32> {
        None
    }

    fn children(&self) -> &[Box<dyn Widget>] {
        &[]
    }
}

#[derive(Queryable)]
struct Panel {
    children: Vec<Box<dyn Widget>>,
}

#[derive(Queryable)]
struct Button {
    width: u32,
    enabled: bool,
}

#[derive(Queryable)]
struct Picture {
    width: u32,
}

impl Widget for Panel {
    fn children(&self) -> &[Box<dyn Widget>] {
        &self.children
    }
}

impl Widget for Button {
    fn width(&self) -> Option<u32> {
        Some(self.width)
    }
}

impl Widget for Picture {
    fn width(&self) -> Option<u32> {
        Some(self.width)
    }
}

fn panel(size: usize, random: &mut Random) -> Panel {
    let child = |_| -> Box<dyn Widget> {
        match (size, random.below(2)) {
            (11.., _) => Box::new(panel(size / 10, random)),
            (_, 0) => Box::new(Button { width: random.below(300) as u32, enabled: random.below(4) > 0 }),
            _ => Box::new(Picture { width: random.below(300) as u32 }),
        }
    };
    Panel { children: (0..10).map(child).collect() }
}

fn count(widget: &dyn Widget, test: &impl Fn(&dyn Widget) -> bool) -> i64 {
    i64::from(test(widget)) + widget.children().iter().map(|child| count(&**child, test)).sum::<i64>()
}

pub fn add(suite: &mut Suite<'_>) {
    for window in Data::sizes("dyn", &[10, 1_000, 100_000], |size| panel(size, &mut Random::default())) {
        suite.race(
            &window,
            "one concrete type",
            |root| count(root, &|widget| (widget as &dyn Any).downcast_ref::<Button>().is_some_and(|b| !b.enabled)),
            |root| cypher!("MATCH (b:Button) WHERE NOT b.enabled RETURN count(b)", root).single(),
        );
        suite.race(
            &window,
            "property of any type",
            |root| count(root, &|widget| widget.width().is_some_and(|width| width > 200)),
            |root| cypher!("MATCH (w) WHERE w.width > 200 RETURN count(w)", root).single(),
        );
    }
}
