//! trustfall reads the structs through an adapter. It joins only along edges, so the shop's adapter holds an index; and it
//! has no sums, so those are taken over its rows.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, LazyLock};

use trustfall::provider::{
    AsVertex, BasicAdapter, ContextIterator, ContextOutcomeIterator, EdgeParameters, TrustfallEnumVertex,
    VertexIterator, field_property, resolve_neighbors_with, resolve_property_with,
};
use trustfall::{FieldValue, Schema, execute_query};

use crate::data::{COUNTRY, Customer, Entry, LARGE, Order, Package, Registry, Shop};
use crate::race::Contender;

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    let types = "
        schema { query: Roots }
        type Roots { Entry: Entry!  Customer: [Customer!]!  Package: [Package!]! }
        type Entry { size: Int!  children: [Entry!] }
        type Customer { country: Int!  orders: [Order!] }
        type Order { total: Int! }
        type Package { year: Int!  needs: [Package!] }";
    Schema::parse([types, Schema::ALL_DIRECTIVE_DEFINITIONS].concat()).expect("the schema is valid")
});

pub fn large_entries(tree: &Entry) -> Contender<'_> {
    let query = r#"{ Entry { children @recurse(depth: 16) { size @filter(op: ">", value: ["$large"]) @output } } }"#;
    Contender::in_place("trustfall", tree, |tree| {
        rows(Arc::new(Adapter { tree: Some(tree), ..Adapter::default() }), query, &[("large", LARGE)]).count() as i64
    })
}

pub fn sales_in_country(shop: &Shop) -> Contender<'_> {
    let query = r#"{ Customer { country @filter(op: "=", value: ["$country"]) orders { total @output } } }"#;
    Contender::copying("trustfall", shop, Adapter::of_shop, |adapter| {
        rows(adapter.clone(), query, &[("country", COUNTRY)]).filter_map(|row| row["total"].as_i64()).sum()
    })
}

pub fn best_customer(shop: &Shop) -> Contender<'_> {
    let query = "{ Customer { orders @fold { total @output } } }";
    let sum = |totals: &[FieldValue]| totals.iter().filter_map(FieldValue::as_i64).sum();
    Contender::copying("trustfall", shop, Adapter::of_shop, move |adapter| {
        rows(adapter.clone(), query, &[]).filter_map(|row| row["total"].as_slice().map(sum)).max().unwrap_or(0)
    })
}

pub fn newer_needs(registry: &Registry) -> Contender<'_> {
    let query = r#"{ Package { year @tag(name: "own") needs { year @filter(op: ">", value: ["%own"]) @output } } }"#;
    Contender::in_place("trustfall", registry, |registry| {
        rows(Arc::new(Adapter { packages: &registry.packages, ..Adapter::default() }), query, &[]).count() as i64
    })
}

type Rows<'d> = Box<dyn Iterator<Item = BTreeMap<Arc<str>, FieldValue>> + 'd>;

fn rows<'d>(adapter: Arc<Adapter<'d>>, query: &str, variables: &[(&str, i64)]) -> Rows<'d> {
    execute_query(&SCHEMA, adapter, query, BTreeMap::from_iter(variables.iter().copied())).expect("the query is valid")
}

#[derive(Clone, Debug, TrustfallEnumVertex)]
enum Vertex<'d> {
    Entry(&'d Entry),
    Customer(&'d Customer),
    Order(&'d Order),
    Package(&'d Package),
}

#[derive(Default)]
struct Adapter<'d> {
    tree: Option<&'d Entry>,
    customers: &'d [Customer],
    orders_by_customer: Arc<HashMap<i64, Vec<&'d Order>>>,
    packages: &'d [Package],
}

impl<'d> Adapter<'d> {
    fn of_shop(shop: &'d Shop) -> Arc<Self> {
        let mut orders = HashMap::<_, Vec<_>>::new();
        shop.orders.iter().for_each(|order| orders.entry(order.customer).or_default().push(order));
        Arc::new(Self { customers: &shop.customers, orders_by_customer: Arc::new(orders), ..Self::default() })
    }
}

impl<'d> BasicAdapter<'d> for Adapter<'d> {
    type Vertex = Vertex<'d>;

    fn resolve_starting_vertices(&self, edge: &str, _: &EdgeParameters) -> VertexIterator<'d, Vertex<'d>> {
        match edge {
            "Entry" => Box::new(self.tree.into_iter().map(Vertex::Entry)),
            "Customer" => Box::new(self.customers.iter().map(Vertex::Customer)),
            "Package" => Box::new(self.packages.iter().map(Vertex::Package)),
            _ => unreachable!("the schema has no root `{edge}`"),
        }
    }

    fn resolve_property<V: AsVertex<Vertex<'d>> + 'd>(
        &self,
        contexts: ContextIterator<'d, V>,
        _: &str,
        property: &str,
    ) -> ContextOutcomeIterator<'d, V, FieldValue> {
        match property {
            "size" => resolve_property_with(contexts, field_property!(as_entry, size)),
            "country" => resolve_property_with(contexts, field_property!(as_customer, country)),
            "total" => resolve_property_with(contexts, field_property!(as_order, total)),
            "year" => resolve_property_with(contexts, field_property!(as_package, year)),
            _ => unreachable!("the schema has no property `{property}`"),
        }
    }

    fn resolve_neighbors<V: AsVertex<Vertex<'d>> + 'd>(
        &self,
        contexts: ContextIterator<'d, V>,
        _: &str,
        _: &str,
        _: &EdgeParameters,
    ) -> ContextOutcomeIterator<'d, V, VertexIterator<'d, Vertex<'d>>> {
        let (packages, orders) = (self.packages, self.orders_by_customer.clone());
        // No type has more than one edge.
        resolve_neighbors_with(contexts, move |vertex: &Vertex<'d>| match *vertex {
            Vertex::Entry(entry) => Box::new(entry.children.iter().map(Vertex::Entry)),
            Vertex::Customer(customer) => {
                Box::new(orders.get(&customer.id).cloned().unwrap_or_default().into_iter().map(Vertex::Order))
            }
            Vertex::Package(package) => Box::new(package.needs.iter().map(|&at| Vertex::Package(&packages[at]))),
            Vertex::Order(_) => unreachable!("an order has no edge"),
        })
    }

    fn resolve_coercion<V: AsVertex<Vertex<'d>> + 'd>(
        &self,
        _: ContextIterator<'d, V>,
        _: &str,
        _: &str,
    ) -> ContextOutcomeIterator<'d, V, bool> {
        unreachable!("the schema has no interface")
    }
}
