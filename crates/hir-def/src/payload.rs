//! What a language stores in the shared structures for its own later layers.

use std::{any::Any, fmt::Debug, sync::Arc};

/// What a [`Payload`] can hold.
pub trait Data: Any + Debug + Send + Sync {
    fn equals(&self, other: &dyn Data) -> bool;
}

impl<T: Any + Debug + Send + Sync + PartialEq> Data for T {
    fn equals(&self, other: &dyn Data) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

impl dyn Data {
    pub(crate) fn get<T: Any>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

impl PartialEq for dyn Data {
    fn eq(&self, other: &dyn Data) -> bool {
        self.equals(other)
    }
}

impl Eq for dyn Data {}

/// A value of a type that only one language knows. It must hold no offsets.
#[derive(Debug, Clone)]
pub struct Payload(Arc<dyn Data>);

impl Payload {
    pub fn new<T: Any + Debug + Send + Sync + PartialEq>(value: T) -> Payload {
        Payload(Arc::new(value))
    }

    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.get()
    }

    pub(crate) fn holders(&self) -> usize {
        Arc::strong_count(&self.0)
    }
}

impl PartialEq for Payload {
    fn eq(&self, other: &Payload) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || *self.0 == *other.0
    }
}

impl Eq for Payload {}
