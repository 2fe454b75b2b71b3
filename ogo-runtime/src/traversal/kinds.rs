//! The types and variants that a strategy names.

use super::KindSet;
use super::tables::Known;
use crate::graph::{Handle, Label};
use crate::memory::ShapeRef;
use crate::schema::{Is, NodeType, Shape, Variant, Whole};

/// A list of labels: `(first, (second, ()))`.
pub trait Kinds<'q>: Copy {
    /// What is known of them at build time.
    const LIST: Option<&'static KindList>;

    /// A bit for each label that `node` has, the first label's lowest.
    fn matching(self, node: impl Handle<'q>) -> KindSet;
}

/// See [`Kinds::LIST`].
pub struct KindList {
    shape: ShapeRef,
    variant: Option<u64>,
    rest: Option<&'static KindList>,
}

/// [`Whole`] or a [`Variant`].
pub trait Extent {
    /// The name of the variant.
    const VARIANT: Option<u64>;
}

impl Extent for Whole {
    const VARIANT: Option<u64> = None;
}

impl<const NAME: u64> Extent for Variant<NAME> {
    const VARIANT: Option<u64> = Some(NAME);
}

impl<'q> Kinds<'q> for () {
    const LIST: Option<&'static KindList> = None;

    #[inline(always)]
    fn matching(self, _: impl Handle<'q>) -> KindSet {
        0
    }
}

impl<'q, T: NodeType + Is<Within> + 'q, Proof, Sight, Within: Extent, Rest: Kinds<'q>> Kinds<'q>
    for (Label<T, Proof, Sight, Within>, Rest)
{
    const LIST: Option<&'static KindList> =
        Some(&KindList { shape: T::SHAPE, variant: Within::VARIANT, rest: Rest::LIST });

    #[inline]
    fn matching(self, node: impl Handle<'q>) -> KindSet {
        KindSet::from(self.0.narrow(node).is_some()) | self.1.matching(node) << 1
    }
}

/// What a node's shape tells of its kinds.
pub(super) const fn known(list: Option<&KindList>, shape: &Shape) -> Known {
    known_of(list, shape, None)
}

/// As [`known`], of a node whose variant may be known too.
pub(super) const fn known_of(mut list: Option<&KindList>, shape: &Shape, variant: Option<u64>) -> Known {
    let (mut known, mut bit) = (Known::exactly(1), 2);
    while let Some(kind) = list {
        let (may, must) = match (kind.variant, variant) {
            (None, _) => (true, true),
            (Some(_), None) => (true, false),
            (Some(named), Some(actual)) => (named == actual, named == actual),
        };
        if may && kind.shape.get().id == shape.id {
            known.may |= bit;
            known.must |= if must && !shape.is_generic { bit } else { 0 };
        }
        (list, bit) = (kind.rest, bit << 1);
    }
    known
}
