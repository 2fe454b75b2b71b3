//! ascent is given the facts as relations. It builds its indexes when it runs, so they count as part of the answer.

#![allow(clippy::all, reason = "the lints fire in ascent's expansion")]

use ascent::aggregators::{count, max, sum};
use ascent::{Dual, ascent};

use crate::data::{COUNTRY, Entry, LARGE, Registry, Shop};
use crate::race::Contender;

/// A contender that fills the relations of a `$program`, runs it, and reads the answer.
macro_rules! contender {
    ($data:ident, $program:ident { $($relation:ident: $facts:expr),* }, |$done:ident| $answer:expr) => {
        Contender::copying(
            "ascent",
            $data,
            move |$data| $program { $($relation: $facts,)* ..Default::default() },
            |$done| {
                $done.run();
                $answer
            },
        )
    };
}

pub fn large_entries(tree: &Entry) -> Contender<'_> {
    ascent! {
        struct Program;
        relation entry(u32, i64);
        relation answer(usize);
        relation large(u32);
        large(id) <-- entry(id, size), if *size > LARGE;
        answer(total) <-- agg total = count() in large(_);
    }
    fn facts(entry: &Entry, mut all: Vec<(u32, i64)>) -> Vec<(u32, i64)> {
        all.push((all.len() as u32, entry.size));
        entry.children.iter().fold(all, |all, child| facts(child, all))
    }
    contender!(tree, Program { entry: facts(tree, Vec::new()) }, |done| done.answer[0].0 as i64)
}

/// A relation is a set, so each order needs a number.
fn orders(shop: &Shop) -> Vec<(u32, i64, i64)> {
    shop.orders.iter().zip(0..).map(|(order, number)| (number, order.customer, order.total)).collect()
}

pub fn sales_in_country(shop: &Shop) -> Contender<'_> {
    ascent! {
        struct Program;
        relation customer(i64, i64);
        relation order(u32, i64, i64);
        relation sale(u32, i64);
        relation answer(i64);
        sale(number, total) <-- customer(id, &COUNTRY), order(number, id, total);
        answer(all) <-- agg all = sum(total) in sale(_, total);
    }
    let customers = |shop: &Shop| shop.customers.iter().map(|customer| (customer.id, customer.country)).collect();
    contender!(shop, Program { customer: customers(shop), order: orders(shop) }, |done| done.answer[0].0)
}

pub fn best_customer(shop: &Shop) -> Contender<'_> {
    ascent! {
        struct Program;
        relation customer(i64);
        relation order(u32, i64, i64);
        relation spent(i64, i64);
        relation answer(i64);
        spent(id, all) <-- customer(id), agg all = sum(total) in order(_, id, total);
        answer(most) <-- agg most = max(all) in spent(_, all);
    }
    let customers = |shop: &Shop| shop.customers.iter().map(|customer| (customer.id,)).collect();
    contender!(shop, Program { customer: customers(shop), order: orders(shop) }, |done| done.answer[0].0)
}

fn needs(registry: &Registry) -> Vec<(u32, u32)> {
    let packages = registry.packages.iter().zip(0..);
    packages.flat_map(|(package, at)| package.needs.iter().map(move |&next| (at, next as u32))).collect()
}

pub fn newer_needs(registry: &Registry) -> Contender<'_> {
    ascent! {
        struct Program;
        relation year(u32, i64);
        relation needs(u32, u32);
        relation newer(u32, u32);
        newer(a, b) <-- year(a, early), needs(a, b), year(b, late), if late > early;
    }
    let years =
        |registry: &Registry| registry.packages.iter().zip(0..).map(|(package, at)| (at, package.year)).collect();
    contender!(registry, Program { year: years(registry), needs: needs(registry) }, |done| done.newer.len() as i64)
}

pub fn reachable(registry: &Registry) -> Contender<'_> {
    ascent! {
        struct Program;
        relation needs(u32, u32);
        relation reached(u32);
        reached(0);
        reached(b) <-- reached(a), needs(a, b);
    }
    contender!(registry, Program { needs: needs(registry) }, |done| done.reached.len() as i64)
}

pub fn has_cycle(registry: &Registry) -> Contender<'_> {
    ascent! {
        struct Program;
        relation needs(u32, u32);
        relation path(u32, u32);
        relation cyclic(u32);
        path(a, b) <-- needs(a, b);
        path(a, c) <-- needs(a, b), path(b, c);
        cyclic(a) <-- path(a, b), if a == b;
    }
    contender!(registry, Program { needs: needs(registry) }, |done| (!done.cyclic.is_empty()).into())
}

pub fn distance(registry: &Registry) -> Contender<'_> {
    ascent! {
        struct Program;
        relation needs(u32, u32);
        relation goal(u32);
        lattice steps(u32, Dual<u32>);
        relation answer(u32);
        steps(0, Dual(0));
        steps(b, Dual(before + 1)) <-- steps(a, ?Dual(before)), needs(a, b);
        answer(*all) <-- goal(last), steps(last, ?Dual(all));
    }
    let goal = |registry: &Registry| vec![(registry.last() as u32,)];
    contender!(registry, Program { needs: needs(registry), goal: goal(registry) }, |done| done.answer[0].0.into())
}
