//! `Walk` and `Fields`, for each sight.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Ident;

use super::access::{Access, Adapter, opaque_view};
use super::fields::bind;
use super::{Derive, Impl};
use crate::derive::parameters::mentions;
use crate::derive::spelling;

/// The sights that one pair of impls is for.
#[derive(Clone, Copy, PartialEq)]
enum Sight {
    /// There is no type parameter, so they do not differ.
    Any,
    Full,
    Blind,
}

impl Sight {
    /// The sight that the impl passes on.
    fn onward(self) -> TokenStream {
        if self == Self::Blind { quote!(__schema::Blind) } else { quote!(__schema::Full) }
    }
}

impl Derive<'_> {
    pub(super) fn walks(&self) -> TokenStream {
        let sights =
            if self.model.parameters.types.is_empty() { &[Sight::Any][..] } else { &[Sight::Full, Sight::Blind] };
        sights.iter().flat_map(|&sight| [self.walk(sight), self.visit_fields(sight)]).collect()
    }

    fn implement_for(&self, name: &TokenStream, sight: Sight) -> Impl<'_> {
        match sight {
            Sight::Any => self.implement(quote!(#name<__Sight>)).for_types(quote!(__Sight: 'static)),
            Sight::Full => self.implement(quote!(#name<__schema::Full>)).given(self.full_bounds()),
            Sight::Blind => self.implement(quote!(#name<__schema::Blind>)),
        }
    }

    /// What must hold for every field to be walked with full sight.
    pub(super) fn full_bounds(&self) -> Vec<TokenStream> {
        let mut bounds = Vec::from_iter(self.fields.iter().flat_map(|access| self.written_bounds(access)));
        let inferred = self.fields.iter().flat_map(|access| self.inferred_bounds(access));
        bounds.extend(inferred.map(|ty| quote!(#ty: __schema::Walk<__schema::Full>)));
        let mut seen = Vec::new();
        bounds.retain(|bound| is_new(&mut seen, bound));
        bounds
    }

    /// The `bound` attributes of the type and of the field.
    pub(super) fn written_bounds(&self, access: &Access) -> Vec<TokenStream> {
        let written = [&self.model.attributes.bound, &access.field.attributes.bound].into_iter().flatten().flatten();
        written.map(|predicate| self.model.parameters.without_self(predicate.to_token_stream())).collect()
    }

    fn inferred_bounds<'a>(&self, access: &'a Access) -> Vec<&'a syn::Type> {
        match (&self.model.attributes.bound, &access.field.attributes.bound, access.walked_type()) {
            (None, None, Some(ty)) => self.model.parameters.needed_by(ty),
            _ => Vec::new(),
        }
    }

    fn walk(&self, sight: Sight) -> TokenStream {
        let arguments = self.model.parameters.types.iter().map(|name| self.argument_form(name, sight));
        let onward = sight.onward();
        let (many, nodes) = match self.target() {
            Some(target) => {
                let view = &target.view;
                (
                    quote!(__ogo::__probe!(#view, MANY)),
                    quote!(__ogo::adapters::walk_target::<#onward, Self>(__at, __site, __visitor)),
                )
            }
            None => (quote!(false), quote!(__schema::NodeVisitor::node::<#onward, Self>(__visitor, __at))),
        };
        self.implement_for(&quote!(__schema::Walk), sight).with(quote! {
            const FORM: &'static __schema::Form =
                &__schema::Form::Node(__ogo::memory::ShapeRef::new(&__SHAPE), &[#(#arguments),*]);
            const MANY: ::core::primitive::bool = #many;
            #[inline(always)]
            fn nodes<'__q>(
                __at: __ogo::memory::Ref<'__q, Self>,
                __site: __ogo::context::Site<'__q>,
                __visitor: &mut impl __schema::NodeVisitor<'__q>,
            ) -> __ogo::context::Flow {
                #nodes
            }
            #[inline]
            fn value<'__q>(
                _: __ogo::memory::Ref<'__q, Self>,
                _: __ogo::context::Site<'__q>,
            ) -> __ogo::context::Outcome<__ogo::value::Val<'__q>> {
                ::core::result::Result::Ok(__ogo::value::Val::Null)
            }
        })
    }

    /// The form of the argument for a type parameter, as far as a walk can reach it.
    fn argument_form(&self, name: &Ident, sight: Sight) -> TokenStream {
        let is_inferred = |access| self.inferred_bounds(access).iter().any(|ty| spelling::same(ty, name));
        let is_written = |access| self.written_bounds(access).iter().any(|bound| mentions(bound, name));
        match sight {
            Sight::Full if self.fields.iter().any(is_inferred) => {
                quote!(<#name as __schema::Walk<__schema::Full>>::FORM)
            }
            Sight::Full if self.fields.iter().any(is_written) => quote!(__ogo::__probe!(#name, FORM)),
            _ => quote!(&__schema::Form::Leaf),
        }
    }

    fn visit_fields(&self, sight: Sight) -> TokenStream {
        let arms = self.model.variants.iter().map(|variant| {
            let fields = Vec::from_iter(self.fields.iter().filter(|access| std::ptr::eq(access.variant, variant)));
            let visits = fields.iter().map(|access| self.visit(access, sight));
            let visits = quote!(#(#visits?;)*);
            let Some(ident) = variant.ident else { return visits };
            let pattern = self.pattern(ident, &fields.iter().map(|access| bind(access)).collect());
            quote!(#pattern => { #visits })
        });
        let receiver = self.receiver();
        let visits = if self.model.is_enum() { quote!(match #receiver { #(#arms)* }) } else { arms.collect() };
        let roll_call = (sight != Sight::Blind).then(|| self.roll_call());
        self.implement_for(&quote!(__schema::Fields), sight).with(quote! {
            #roll_call
            #[inline(always)]
            fn fields<'__q>(&'__q self, __visitor: &mut impl __schema::FieldVisitor<'__q>) -> __ogo::context::Flow {
                #visits
                ::core::result::Result::Ok(())
            }
        })
    }

    /// `Fields::call_roll`, unless no field is written as if it could hold another type of node.
    fn roll_call(&self) -> Option<TokenStream> {
        let held = self.fields.iter().flat_map(|access| match access.adapter {
            Adapter::None | Adapter::Pointers => {
                spelling::cores(&access.field.ty).into_iter().map(ToTokens::to_token_stream).collect()
            }
            Adapter::Keys { .. } | Adapter::Remote => vec![access.view.clone()],
            _ => Vec::new(),
        });
        let mut seen = vec![self.subject.to_string()];
        let others = Vec::from_iter(held.filter(|ty| is_new(&mut seen, ty)));
        (!others.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn call_roll<'__q, __Walk: __schema::Stepwise<'__q>>() where Self: '__q {
                    use __schema::NoNeighbour as _;
                    __Walk::name(const { &[#(__schema::Neighbour::<'__q, #others, _, __Walk>::CALLED),*] });
                }
            }
        })
    }

    fn visit(&self, access: &Access, sight: Sight) -> TokenStream {
        let (hash, info, reference) = (access.hash(), access.info(), self.reference(access));
        let (parameters, ty) = (&self.model.parameters, &access.field.ty);
        let in_full = |view: &TokenStream, value: TokenStream| quote!(__schema::FieldVisitor::field::<#hash, __schema::Full, #view>(__visitor, #info, #value));
        let (view, value) = (&access.view, access.viewed(&reference));
        let needs_nothing =
            self.inferred_bounds(access).is_empty() && matches!(access.adapter, Adapter::Opaque | Adapter::Dynamic);
        if sight != Sight::Blind
            || !parameters.mentions_type(view)
            || needs_nothing && self.written_bounds(access).is_empty()
        {
            return in_full(view, value);
        }
        if matches!(access.adapter, Adapter::None) && parameters.holds_only_parameters(ty) {
            return match spelling::is_named(ty, "PhantomData") {
                true => in_full(view, value),
                false => in_full(&opaque_view(ty), quote!(__ogo::memory::View::of(#reference))),
            };
        }
        let (at, is_plain) = (access.at, access.walked_type().is_none_or(|ty| parameters.gives_only_parameters(ty)));
        quote!(__ogo::__probe!(#view, visit::<#hash, Self, #at, #is_plain>)(__visitor, #info, #value))
    }
}

/// Notes how `tokens` are written, and tells whether that is the first time.
fn is_new(seen: &mut Vec<String>, tokens: &TokenStream) -> bool {
    let written = tokens.to_string();
    let is_new = !seen.contains(&written);
    seen.push(written);
    is_new
}
