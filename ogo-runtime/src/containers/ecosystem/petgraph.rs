//! The graphs of `petgraph`.
//!
//! A relationship is a field of the node that it starts from, and a weight has no field for its edges; it need not
//! even be a struct. So each query gives a graph a table of [`Vertex`] nodes, whose fields are read from the graph.

use alloc::boxed::Box;
use core::marker::PhantomData;

use petgraph::EdgeType;
use petgraph::graph::{Graph, IndexType, NodeIndex};
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{EdgeRef, NodeIndexable};

use crate::containers::Erase;
use crate::context::{Flow, Outcome, Site};
use crate::graph::{AnyNode, INDEX, Open};
use crate::memory::{Ref, ShapeRef, View};
use crate::schema::{
    Absent, Data, FieldInfo, FieldShape, FieldVisitor, Fields, Form, Leads, No, NodeType, NodeVisitor, Parameters,
    Position, Root, Shape, Walk, Yes, name_hash,
};
use crate::value::Val;

/// What is common to `Graph` and `StableGraph`.
trait Network: Sized {
    type Node;
    type Edge;

    /// A number above every index.
    fn bound(&self) -> usize;
    fn weight(&self, vertex: usize) -> Option<&Self::Node>;
    /// The index, target and weight of each edge that was added from `vertex`, also if the graph is undirected.
    fn edges_from(&self, vertex: usize) -> impl Iterator<Item = (usize, usize, &Self::Edge)>;
}

macro_rules! networks {
    ($($graph:ident),*) => {$(
        impl<N, E, Ty: EdgeType, Ix: IndexType> Network for $graph<N, E, Ty, Ix> {
            type Node = N;
            type Edge = E;

            fn bound(&self) -> usize {
                self.node_bound()
            }

            fn weight(&self, vertex: usize) -> Option<&N> {
                self.node_weight(NodeIndex::new(vertex))
            }

            fn edges_from(&self, vertex: usize) -> impl Iterator<Item = (usize, usize, &E)> {
                let vertex = NodeIndex::new(vertex);
                self.edges(vertex)
                    .filter(move |edge| self.edge_endpoints(edge.id()).is_some_and(|(source, _)| source == vertex))
                    .map(|edge| (edge.id().index(), edge.target().index(), edge.weight()))
            }
        }

        impl<N, E, Ty, Ix> Root for $graph<N, E, Ty, Ix> {}

        impl<N, E, Ty, Ix> Data for $graph<N, E, Ty, Ix> {
            type Nodes = Yes;
            type Many = Yes;
            type Optional = Yes;
            type Indexed = No;
            type Key = Absent;
            type Edge = Absent;
        }

        impl<N, E, Ty, Ix> Leads<Open> for $graph<N, E, Ty, Ix> {}

        impl<N: Walk<Sight>, E: Walk<Sight>, Ty: EdgeType, Ix: IndexType, Sight: 'static> Walk<Sight>
            for $graph<N, E, Ty, Ix>
        {
            const FORM: &'static Form = &Form::Node(ShapeRef::new(&VERTEX), &[N::FORM, E::FORM]);
            const MANY: bool = true;

            fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
                site.cx.stop_glancing()?;
                let vertices = vertices(site.cx.enclose(at), site);
                let mut present = vertices.get().iter().filter(|vertex| at.get().weight(vertex.index).is_some());
                present.try_for_each(|vertex| visitor.node::<Sight, _>(vertices.beside(vertex)))
            }

            fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
                Ok(Val::Null)
            }
        }
    )*};
}

networks!(Graph, StableGraph);

property!([Ix: IndexType,] NodeIndex<Ix> => usize, No, |at| Some(at.get().index()));
property!([Ix: IndexType,] petgraph::graph::EdgeIndex<Ix> => usize, No, |at| Some(at.get().index()));

/// A node of a `G`.
struct Vertex<'a, G> {
    graph: &'a G,
    index: usize,
}

/// The table of `graph`, which is enclosed. It has a place for every index, vacant or not.
fn vertices<'q, G: Network>(graph: Ref<'q, G>, site: Site<'q>) -> Ref<'q, [Vertex<'q, G>]> {
    site.cx.held::<G, Box<[Vertex<'q, G>]>>(graph).unwrap_or_else(|| {
        let table: Box<[_]> = (0..graph.get().bound()).map(|index| Vertex { graph: graph.get(), index }).collect();
        site.cx.hold(graph, table)
    })
}

/// The graph of the vertex that a field views, and the vertex's index.
fn locate<'q, G, How>(field: Ref<'q, View<Vertex<'_, G>, How>>) -> (Ref<'q, G>, usize) {
    let Vertex { graph, index } = field.get().1;
    // The table is held like a guard. The graph's own way, where it is known, lets results borrow plainly from weights.
    let enclosing = field.way().enclosing::<G>().filter(|found| core::ptr::eq(found.get(), graph));
    (enclosing.unwrap_or(field.beside(graph)), index)
}

const WEIGHT: u64 = name_hash("weight");
const EDGES: u64 = name_hash("edges");
const EDGE_WEIGHTS: u64 = name_hash("edge_weights");

const fn info(owner: &'static str, name: &'static str) -> FieldInfo {
    FieldInfo { owner, name, hash: name_hash(name), waits: false }
}

const fn field(hash: u64, form: &'static Form) -> FieldShape {
    FieldShape { hash, variant: 0, form, passes_parameters: false }
}

const fn shape(name: &'static str, path: &str, fields: &'static [FieldShape]) -> Shape {
    Shape { name, id: name_hash(path), fields, variants: &[], has_arena: false, is_generic: true, target: None }
}

static VERTEX: Shape = shape("Vertex", "petgraph::Vertex", &VERTEX_FIELDS);
static VERTEX_FIELDS: [FieldShape; 4] = [
    field(INDEX, &Form::Leaf),
    field(WEIGHT, &Form::Parameter),
    field(EDGES, &Form::Shared(&Form::Node(ShapeRef::new(&VERTEX), &[&Form::Parameter, &Form::Parameter]))),
    field(EDGE_WEIGHTS, &Form::Parameter),
];
static EDGE: Shape = shape("Edge", "petgraph::Edge", &[field(WEIGHT, &Form::Parameter)]);

impl<'a, G> NodeType for Vertex<'a, G> {
    const SHAPE: ShapeRef = ShapeRef::new(&VERTEX);
    type Parameters = Parameters<(&'a (), (PhantomData<G>, ()))>;
}

impl<G: Network<Node: Walk<Sight>, Edge: Walk<Sight>>, Sight: 'static> Fields<Sight> for Vertex<'_, G> {
    fn fields<'q>(&'q self, visitor: &mut impl FieldVisitor<'q>) -> Flow {
        visitor.field::<INDEX, Sight, _>(&const { info("Vertex", "index") }, &self.index)?;
        visitor.field::<WEIGHT, Sight, _>(&const { info("Vertex", "weight") }, View::<_, Weight>::of(self))?;
        visitor.field::<EDGES, Sight, _>(&const { info("Vertex", "edges") }, View::<_, Edges>::of(self))?;
        if const { !<G::Edge>::FORM.holds_nodes() } {
            return Ok(());
        }
        let weights = View::<_, EdgeWeights>::of(self);
        visitor.field::<EDGE_WEIGHTS, Sight, _>(&const { info("Vertex", "edge_weights") }, weights)
    }
}

/// Views a vertex as its weight.
struct Weight;

impl<G: Network<Node: Walk<Sight>>, Sight> Walk<Sight> for View<Vertex<'_, G>, Weight> {
    const FORM: &'static Form = <G::Node>::FORM;
    const MANY: bool = <G::Node>::MANY;

    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        let (graph, index) = locate(at);
        graph.get().weight(index).map_or(Ok(()), |weight| Walk::nodes(graph.beside(weight), site, visitor))
    }

    fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>> {
        let (graph, index) = locate(at);
        graph.get().weight(index).map_or(Ok(Val::Null), |weight| Walk::value(graph.beside(weight), site))
    }
}

/// Views a vertex as the edges from it.
struct Edges;

impl<G: Network<Node: Walk<Sight>, Edge: Walk<Sight>>, Sight: 'static> Walk<Sight> for View<Vertex<'_, G>, Edges> {
    const FORM: &'static Form = &Form::Shared(&Form::Node(ShapeRef::new(&VERTEX), &[<G::Node>::FORM, <G::Edge>::FORM]));
    const MANY: bool = true;

    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        visit_edges(at, site, visitor)
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(Val::Null)
    }
}

fn visit_edges<'q, G: Network<Node: Walk<Sight>, Edge: Walk<Sight>>, Sight: 'static, V: NodeVisitor<'q>>(
    at: Ref<'q, View<Vertex<'_, G>, Edges>>,
    site: Site<'q>,
    visitor: &mut V,
) -> Flow {
    // A scan finds every vertex in its graph.
    if const { !V::FOLLOWS_KEYS } {
        return Ok(());
    }
    let (graph, source) = locate(at);
    let vertices = vertices(graph, site);
    for (index, target, weight) in graph.get().edges_from(source) {
        if const { V::WANTS_POSITIONS } {
            visitor.enter(Position::Index(index));
            visitor.enter(Position::Edge(edge_properties::<Sight, _>(graph.beside(weight), site)?));
        }
        visitor.node::<Sight, _>(vertices.beside(&vertices.get()[target]))?;
        if const { V::WANTS_POSITIONS } {
            visitor.leave();
            visitor.leave();
        }
    }
    Ok(())
}

/// The node whose fields are the properties of an edge: its weight, or one that has the weight as its only field.
fn edge_properties<'q, Sight: 'static, E: Walk<Sight>>(weight: Ref<'q, E>, site: Site<'q>) -> Outcome<AnyNode<'q>> {
    let mut found = AnyNode::new::<Sight, _>(weight.map(View::<E, Edge>::of));
    if const { E::FORM.holds_nodes() && !E::MANY } {
        let mut keep = |node| {
            found = node;
            Ok(())
        };
        E::nodes(weight, site, &mut Erase(&mut keep))?;
    }
    Ok(found)
}

/// Views a weight as a struct with the one field `weight`.
struct Edge;

impl<E> NodeType for View<E, Edge> {
    const SHAPE: ShapeRef = ShapeRef::new(&EDGE);
    type Parameters = Parameters<(PhantomData<E>, ())>;
}

impl<E: Walk<Sight>, Sight: 'static> Fields<Sight> for View<E, Edge> {
    fn fields<'q>(&'q self, visitor: &mut impl FieldVisitor<'q>) -> Flow {
        visitor.field::<WEIGHT, Sight, E>(&const { info("Edge", "weight") }, &self.1)
    }
}

/// Views a vertex as the nodes in the weights of the edges from it, which a scan could not otherwise find.
struct EdgeWeights;

impl<G: Network<Edge: Walk<Sight>>, Sight> Walk<Sight> for View<Vertex<'_, G>, EdgeWeights> {
    const FORM: &'static Form = <G::Edge>::FORM;
    const MANY: bool = true;

    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        let (graph, source) = locate(at);
        graph.get().edges_from(source).try_for_each(|(_, _, weight)| Walk::nodes(graph.beside(weight), site, visitor))
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(Val::Null)
    }
}
