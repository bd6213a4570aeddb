//! Why a run stopped.

use declan_hir_def::Anchor;

use crate::Exhausted;

/// How many calls a failure remembers. The rest are counted.
const MOST_CALLS: usize = 20;

/// A run-time failure. It is boxed so that an evaluator's results stay small.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure(Box<Details>);

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Details {
    pub message: String,
    pub help: Option<String>,
    pub place: Option<Anchor>,
    /// The calls under way, the innermost first, each with the name of what it calls.
    pub calls: Vec<(Anchor, String)>,
    /// How many calls further out are left off.
    pub more_calls: usize,
    /// The limit that was reached, if that is the cause. A program cannot catch such a failure.
    pub exhausted: Option<Exhausted>,
    /// The fault is in what was asked of the program, which therefore never ran.
    pub is_refusal: bool,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Failure(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// Places the failure, unless a place further in is known.
    pub fn at(mut self, place: Anchor) -> Failure {
        self.place.get_or_insert(place);
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Failure {
        self.help = Some(help.into());
        self
    }

    pub fn into_refusal(mut self) -> Failure {
        self.is_refusal = true;
        self
    }

    /// Notes a call that the failure passes on its way out.
    pub fn in_call(mut self, call: Anchor, callee: impl FnOnce() -> String) -> Failure {
        if self.place.is_none() {
            self.place = Some(call);
        } else if self.calls.len() < MOST_CALLS {
            self.calls.push((call, callee()));
        } else {
            self.more_calls += 1;
        }
        self
    }
}

impl std::ops::Deref for Failure {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl std::ops::DerefMut for Failure {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl From<Exhausted> for Failure {
    #[cold]
    fn from(exhausted: Exhausted) -> Failure {
        let mut failure = Failure::new(format!("evaluation stopped at {exhausted}"));
        failure.exhausted = Some(exhausted);
        failure.with_help(
            "if the program does end, raise the limits: `--budget 10` gives ten times as much",
        )
    }
}
