//! What a query can run over. This is the only code that is compiled for each type of root.

use ogo_runtime::context::Site;
use ogo_runtime::dynamic::DynamicGraph;
use ogo_runtime::dynamic::store::{ReadStore, Session, SplitRoot, WriteStore};
use ogo_runtime::graph::{self, Objects as _};
use ogo_runtime::memory::Scope;
use ogo_runtime::probe::{AsWholeRoot, Probe};
use ogo_runtime::schema::{FieldInfo, Full, Walk};
use ogo_runtime::value::Val;

use crate::run::{Opened, Run};
use crate::{Error, Rows};

/// What a [`Query`](crate::Query) runs over: `&root` for any node or container of nodes, `ogo::heap()`, `&store` or
/// `&mut store`. `Kind` is always inferred, and results borrow for `'g`.
#[diagnostic::on_unimplemented(
    message = "a query cannot run over `{Self}`",
    note = "pass `&root`, where the root derives `ogo::Queryable` or is a container of such types",
    note = "or pass `ogo::heap()`, `&store` or `&mut store`; only a store can be written to"
)]
pub trait Graph<'g, Kind> {
    #[doc(hidden)]
    fn __open(&mut self, run: Run<'_, 'g>) -> Result<Rows<'g>, Error>;
}

pub struct Objects;
pub struct ReadOnlyStore;
pub struct WritableStore;

#[diagnostic::do_not_recommend]
impl<'g, T: Walk<Full> + ?Sized> Graph<'g, Objects> for &'g T {
    fn __open(&mut self, run: Run<'_, 'g>) -> Result<Rows<'g>, Error> {
        open(&Scope::default(), None, *self, run)
    }
}

#[diagnostic::do_not_recommend]
impl<'g, T: ReadStore> Graph<'g, ReadOnlyStore> for &'g T {
    fn __open(&mut self, run: Run<'_, 'g>) -> Result<Rows<'g>, Error> {
        let scope = Scope::default();
        let (session, objects) = (&&Probe((&scope, *self))).split_root();
        open(&scope, Some(&session), objects, run)
    }
}

#[diagnostic::do_not_recommend]
impl<'g, T: WriteStore> Graph<'g, WritableStore> for &mut T {
    fn __open(&mut self, run: Run<'_, 'g>) -> Result<Rows<'g>, Error> {
        let editor = T::begin(self);
        open(&Scope::default(), Some(&Session::writing(&editor)), &(), run)
    }
}

fn open<'q, 'g, 'a, T: Walk<Full> + ?Sized>(
    scope: &'q Scope<'g, 'a>,
    session: Option<&'q Session<'q>>,
    root: &'g T,
    run: Run<'a, 'g>,
) -> Result<Rows<'g>, Error> {
    let site = Site { cx: scope.context(), field: const { &FieldInfo::argument("$1") } };
    let source = (&&&Probe((scope.root(root), site))).whole_root();
    let objects = graph::Graph::new(site.cx, (source, ()));
    let is_store = session.is_some();
    let graph = DynamicGraph::new(&objects, &run.names(is_store)).with_store(session);
    let root_value = || {
        let mut nodes = Vec::new();
        source.all(|node| {
            nodes.push(Val::Node(node));
            Ok(())
        })?;
        Ok(if T::MANY { nodes.into() } else { nodes.pop().unwrap_or_default() })
    };
    run.over(scope, Opened { graph, root: (!is_store).then_some(&root_value), is_store })
}
