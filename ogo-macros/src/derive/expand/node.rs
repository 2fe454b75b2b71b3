//! Nodes and relationship structs.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::Derive;
use super::access::Access;
use crate::derive::attributes::Key;

impl Derive<'_> {
    pub(super) fn node(&self) -> TokenStream {
        let data = self.implement(quote!(__schema::Data)).with(quote! {
            type Nodes = __schema::Yes;
            type Many = __schema::No;
            type Optional = __schema::No;
            type Indexed = __schema::No;
            type Key = __schema::Absent;
            type Edge = __schema::Absent;
        });
        let subject = &self.subject;
        let leads = self.implement(quote!(__schema::Leads<#subject>)).with(quote!());
        let each = each(subject, &quote!(__visit(__at, __schema::Slot::BARE)));
        let holds = self.implement(quote!(__schema::Holds<#subject>)).with(quote! {
            const OWNS: ::core::primitive::bool = true;
            #each
        });
        let object = self.implement(quote!(__ogo::containers::AsNode)).given(self.full_bounds()).with(quote! {
            #[inline]
            fn __node(&self) -> &(dyn __ogo::graph::ErasedNode + '_) {
                __ogo::memory::Erased::<Self, __schema::Full>::of(self)
            }
            #[inline]
            fn __scan<'__q>(
                &'__q self,
                __scan: &mut __ogo::graph::OwnedScan<'_, '__q>,
            ) -> ::core::option::Option<__ogo::context::Flow> {
                __scan.behind(self)
            }
        });
        [self.labelled(), data, leads, holds, object, self.variant_tests(), self.arena_impls()].into_iter().collect()
    }

    /// What nodes and relationship structs have in common.
    fn labelled(&self) -> TokenStream {
        let (parameters, parameter_impls) = self.parameters();
        let variant = self.model.is_enum().then(|| self.variant_label()).map(|label| {
            quote! {
                #[inline]
                fn variant(&self) -> ::core::option::Option<&'static ::core::primitive::str> {
                    ::core::option::Option::Some(#label)
                }
            }
        });
        let arenas = self.arena_items();
        let node_type = self.implement(quote!(__schema::NodeType)).with(quote! {
            const SHAPE: __ogo::memory::ShapeRef = __ogo::memory::ShapeRef::new(&__SHAPE);
            type Parameters = #parameters;
            #variant #arenas
        });
        [self.shape(), node_type, parameter_impls, self.named_fields(), self.walks()].into_iter().collect()
    }

    pub(super) fn target(&self) -> Option<&Access<'_>> {
        self.fields.iter().find(|access| access.field.attributes.has(Key::Target))
    }

    pub(super) fn relationship(&self) -> TokenStream {
        let Some(target) = self.target() else { return self.node() };
        let (view, hash) = (&target.view, target.hash());
        let data = self.delegate_data(view, Some(quote!(__schema::Present<Self>)));
        let leads = self.delegate_leads(view);
        let holds = self.delegate_holds(
            view,
            &quote!(__ogo::adapters::each_target::<#hash, Self, #view, __Node>(__at, __site, __visit)),
            Some(quote! {
                #[inline(always)]
                fn block<'__q>(__way: __ogo::memory::Ref<'__q, ()>) -> ::core::option::Option<__ogo::memory::Block<'__q>>
                where
                    Self: '__q,
                {
                    <#view as __schema::Holds<__Node>>::block(__way)
                }
                #[inline(always)]
                fn positions<'__q>(
                    __at: __ogo::memory::Ref<'__q, Self>,
                    __site: __ogo::context::Site<'__q>,
                    __visit: &mut impl ::core::ops::FnMut(::core::primitive::usize) -> ::core::primitive::bool,
                ) -> __ogo::context::Flow {
                    __ogo::adapters::target_positions::<#hash, Self, #view, __Node>(__at, __site, __visit)
                }
            }),
        );
        let checks = self.fields.iter().map(|access| {
            let at = access.at;
            let span = proc_macro2::Span::call_site().located_at(access.field.ty.span());
            let (wrong, message) = match at == target.at {
                true => (quote!(Leaf), "the target of a relationship must hold nodes; a key needs `index = Owner::items`"),
                false => (quote!(Node), "only the target of a relationship can hold nodes: the other fields are its properties"),
            };
            quote_spanned!(span=> const _: () = ::core::assert!(!__ogo::adapters::Surely::#wrong.is(__SHAPE.fields[#at].form), #message);)
        });
        [self.labelled(), data, leads, holds].into_iter().chain(checks).collect()
    }

    /// `Data` as `view` has it. The view becomes a parameter of the impl, since it may be private.
    pub(super) fn delegate_data(&self, view: &TokenStream, edge: Option<TokenStream>) -> TokenStream {
        let edge = edge.unwrap_or_else(|| quote!(__View::Edge));
        let data = self.implement(quote!(__schema::Data)).for_types(quote!(__View: __schema::Data));
        data.given([quote!(#view: __ogo::adapters::Same<As = __View>)]).with(quote! {
            type Nodes = __View::Nodes;
            type Many = __View::Many;
            type Optional = __View::Optional;
            type Indexed = __View::Indexed;
            type Key = __View::Key;
            type Edge = #edge;
        })
    }

    pub(super) fn delegate_holds(
        &self,
        view: &TokenStream,
        body: &TokenStream,
        more: Option<TokenStream>,
    ) -> TokenStream {
        let each = each(&quote!(__Node), body);
        let holds = self.implement(quote!(__schema::Holds<__Node>)).for_types(quote!(__Node));
        // With no binder, a view that lacks `Data` would be an error here and not just disable the impl.
        holds.given([quote!(for<'__any> #view: __schema::Holds<__Node>)]).with(quote! {
            const OWNS: ::core::primitive::bool = <#view as __schema::Holds<__Node>>::OWNS;
            #each
            #more
        })
    }

    pub(super) fn delegate_leads(&self, view: &TokenStream) -> TokenStream {
        let leads = self.implement(quote!(__schema::Leads<__Node>)).for_types(quote!(__Node));
        leads.given([quote!(#view: __schema::Leads<__Node>)]).with(quote!())
    }
}

/// `Holds::each` for nodes of type `node`.
fn each(node: &TokenStream, body: &TokenStream) -> TokenStream {
    quote! {
        #[inline(always)]
        fn each<'__q>(
            __at: __ogo::memory::Ref<'__q, Self>,
            __site: __ogo::context::Site<'__q>,
            __visit: &mut impl ::core::ops::FnMut(
                __ogo::memory::Ref<'__q, #node>,
                __schema::Slot<'__q, <Self as __schema::Data>::Key, <Self as __schema::Data>::Edge>,
            ) -> __ogo::context::Flow,
        ) -> __ogo::context::Flow
        where
            #node: '__q,
        {
            #body
        }
    }
}
