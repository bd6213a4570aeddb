//! Turns the parser's steps into a green tree.
//!
//! rowan's own builder hashes every small node. Here only tokens, and nodes of a single token, are
//! shared, through a table in which a newcomer simply evicts whatever had its slot.

use std::hash::Hasher;

use declan_parser::Step;
use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHasher;

/// The first slots are for the tokens of one character, which need no hashing or comparing.
const ASCII: usize = 128;

#[derive(Default, Clone)]
struct Slot {
    token: Option<GreenToken>,
    /// The last node that held that token and nothing else.
    node: Option<GreenNode>,
}

pub(crate) struct Builder {
    slots: Vec<Slot>,
    last_slot: usize,
    /// The open nodes, each with the index of its first child.
    parents: Vec<(rowan::SyntaxKind, usize)>,
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
}

impl Builder {
    pub(crate) fn new(text_len: usize) -> Builder {
        let slots =
            vec![Slot::default(); ASCII + (text_len / 16).clamp(16, 256).next_power_of_two()];
        Builder { slots, last_slot: 0, parents: Vec::new(), children: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn step(&mut self, step: Step<'_>) {
        match step {
            Step::Enter(kind) => {
                self.parents.push((rowan::SyntaxKind(kind.into_raw()), self.children.len()));
            }
            Step::Token(kind, text) => self.token(rowan::SyntaxKind(kind.into_raw()), text),
            Step::Exit => self.exit(),
        }
    }

    #[inline(never)]
    fn token(&mut self, kind: rowan::SyntaxKind, text: &str) {
        self.last_slot = match *text.as_bytes() {
            [only] => only.into(),
            ref bytes => {
                let mut hasher = FxHasher::default();
                hasher.write(bytes);
                ASCII + (hasher.finish() as usize & (self.slots.len() - ASCII - 1))
            }
        };
        let slot = &mut self.slots[self.last_slot];
        let differs = |it: &GreenToken| it.kind() != kind || (text.len() != 1 && it.text() != text);
        if slot.token.as_ref().is_some_and(differs) {
            *slot = Slot::default();
        }
        let token = slot.token.get_or_insert_with(|| GreenToken::new(kind, text));
        self.children.push(token.clone().into());
    }

    #[inline(never)]
    fn exit(&mut self) {
        let (kind, first) = self.parents.pop().expect("every exit has its entry");
        let node = if let [NodeOrToken::Token(_)] = &self.children[first..] {
            let cached = &mut self.slots[self.last_slot].node;
            cached.take_if(|it| it.kind() != kind);
            let token = self.children.pop();
            cached.get_or_insert_with(|| GreenNode::new(kind, token)).clone()
        } else {
            GreenNode::new(kind, self.children.drain(first..))
        };
        self.children.push(node.into());
    }

    pub(crate) fn finish(mut self) -> GreenNode {
        self.children.pop().and_then(NodeOrToken::into_node).expect("the root is a node")
    }
}
