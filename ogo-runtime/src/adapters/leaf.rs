//! What all views that are properties have in common.

/// Implements `Data` and `Holds` for a view that holds no nodes.
macro_rules! holds_no_nodes {
    ([$($generics:tt)*] $view:ty, $optional:ty) => {
        const _: () = {
            use $crate::schema::{Absent, Data, Holds, Slot};

            impl<$($generics)*> Data for $view {
                type Nodes = No;
                type Many = No;
                type Optional = $optional;
                type Indexed = No;
                type Key = Absent;
                type Edge = Absent;
            }

            impl<Node, $($generics)*> Holds<Node> for $view {
                const OWNS: bool = true;

                #[inline(always)]
                fn each<'q>(
                    _: Ref<'q, Self>,
                    _: Site<'q>,
                    _: &mut impl FnMut(Ref<'q, Node>, Slot<'q, Absent, Absent>) -> Flow,
                ) -> Flow
                where
                    Node: 'q,
                {
                    Ok(())
                }
            }
        };
    };
}
