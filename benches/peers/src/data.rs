//! The program's own structs, filled with the same random data in every run.

use fastrand::Rng;
use ogo::Queryable;

/// An entry of more than this size is large.
pub const LARGE: i64 = 900;
/// The country whose sales are asked for.
pub const COUNTRY: i64 = 7;

#[derive(Debug, Queryable)]
pub struct Entry {
    pub size: i64,
    pub children: Vec<Entry>,
}

impl Entry {
    /// A tree of `count` entries.
    pub fn tree(count: usize) -> Self {
        Self::grow(count, &mut Rng::with_seed(1))
    }

    fn grow(count: usize, rng: &mut Rng) -> Self {
        let (below, width) = (count - 1, rng.usize(2..=8).min(count - 1));
        let children = (0..width).map(|at| Self::grow((below + at) / width, rng)).collect();
        Self { size: rng.i64(0..1000), children }
    }
}

/// Records that refer to each other by value, as rows of a database do.
#[derive(Debug, Queryable)]
pub struct Shop {
    pub customers: Vec<Customer>,
    pub orders: Vec<Order>,
}

#[derive(Debug, Queryable)]
pub struct Customer {
    pub id: i64,
    pub country: i64,
}

#[derive(Debug, Queryable)]
pub struct Order {
    pub customer: i64,
    pub total: i64,
}

impl Shop {
    pub fn new(customers: usize, orders: usize) -> Self {
        let mut rng = Rng::with_seed(2);
        let customer = |at| Customer { id: (at as i64) << 20 | rng.i64(0..1 << 20), country: rng.i64(0..20) };
        let customers = Vec::from_iter((0..customers).map(customer));
        let order = |_| Order { customer: customers[rng.usize(..customers.len())].id, total: rng.i64(1..500) };
        Self { orders: (0..orders).map(order).collect(), customers }
    }
}

#[derive(Debug, Queryable)]
pub struct Registry {
    #[ogo(arena)]
    pub packages: Vec<Package>,
}

#[derive(Debug, Queryable)]
pub struct Package {
    pub year: i64,
    #[ogo(index = Registry::packages)]
    pub needs: Vec<usize>,
}

impl Registry {
    /// Each package needs the next, so that there is a way from the first to the last, and any two others.
    pub fn tangled(count: usize) -> Self {
        Self::with(count, |at, rng| vec![(at + 1) % count, rng.usize(..count), rng.usize(..count)])
    }

    /// Each package needs earlier ones in its family of 20. There is no cycle, and the transitive closure is small.
    pub fn in_families(count: usize) -> Self {
        Self::with(count, |at, rng| (0..3.min(at % 20)).map(|_| rng.usize(at - at % 20..at)).collect())
    }

    fn with(count: usize, needs: impl Fn(usize, &mut Rng) -> Vec<usize>) -> Self {
        let mut rng = Rng::with_seed(3);
        let package = |at| {
            let mut needs = needs(at, &mut rng);
            needs.sort_unstable();
            needs.dedup();
            Package { year: rng.i64(2000..2026), needs }
        };
        Self { packages: (0..count).map(package).collect() }
    }

    /// The position of the last package.
    pub fn last(&self) -> usize {
        self.packages.len() - 1
    }
}
