//! Random modules that look more like compiled code than wasm-smith's do. Their addresses mostly hit
//! the memory, their loops are counted, and their recursion ends.

use fastrand::Rng;

use super::harness::assemble;

const FUNCTIONS: usize = 4;

/// The bytes that addresses reach, but for a few that are meant to trap.
const BYTES: u32 = 48;

struct Generator<'a> {
    random: &'a mut Rng,
    function: usize,
    calls_left: u32,
    /// The loops that are open. Each has a counter.
    loops: u32,
}

pub fn module(random: &mut Rng) -> Vec<u8> {
    let memory = ["48 48 (pagesize 1)", "48 64 (pagesize 1)", "1 1"][random.usize(..3)];
    let data =
        String::from_iter((0..random.u32(..BYTES)).map(|_| format!("\\{:02x}", random.u8(..))));
    let mut text = format!(
        r#"(module (memory (export "memory") {memory}) (data (i32.const 0) "{data}")
        (global $gi32 (export "g") (mut i32) (i32.const 5))
        (global $gi64 (export "h") (mut i64) (i64.const -5))
        (type $all (func (param i32 i32 i64) (result i32)))
        (table 4 funcref) (elem (i32.const 0) 0 1 0)
        (func (type $all) (i32.add (local.get 1) (i32.wrap_i64 (local.get 2))))"#
    );
    for function in 1..FUNCTIONS {
        let mut generator = Generator { random, function, calls_left: 2, loops: 0 };
        let (statements, result) = (generator.statements(2), generator.value("i32", 2));
        text += &format!(
            "(func (param $depth i32) (param $xi32 i32) (param $xi64 i64) (result i32)
            (local $yi32 i32) (local $yi64 i64) (local $i0 i32) (local $i1 i32) {statements} {result})"
        );
    }
    let last = FUNCTIONS - 1;
    assemble(&format!(
        r#"{text} (func (export "f") (param i32 i64) (result i32)
        (call {last} (i32.const 1) (local.get 0) (local.get 1))))"#
    ))
}

impl Generator<'_> {
    /// One of the words of `words`.
    fn pick(&mut self, words: &'static str) -> &'static str {
        self.random.choice(Vec::from_iter(words.split(' '))).unwrap()
    }

    fn local(&mut self, ty: &str) -> String {
        format!("${}{ty}", self.pick("x x y"))
    }

    fn below(&mut self, bound: u32, depth: u32) -> String {
        let value = self.value("i32", depth);
        match self.random.u8(..4) {
            0 => format!("(i32.const {})", self.random.u32(..bound)),
            1 => format!("(i32.rem_u {value} (i32.const {bound}))"),
            _ => format!("(i32.and {value} (i32.const {}))", self.random.u32(..bound)),
        }
    }

    fn access(&mut self, instruction: String, depth: u32) -> String {
        let (scale, may_trap) = (self.random.u32(..3), self.random.u8(..24) == 0);
        let offset = if may_trap { 30 } else { self.random.u32(..4) << scale };
        let index = self.below(24 >> scale, depth);
        format!("{instruction} offset={offset} (i32.shl {index} (i32.const {scale}))")
    }

    fn condition(&mut self, depth: u32) -> String {
        let (ty, order) =
            (self.pick("i32 i32 i64"), self.pick("eq ne lt_s lt_u le_s gt_u ge_s ge_u"));
        let test = format!("({ty}.{order} {} {})", self.value(ty, depth), self.value(ty, 0));
        match self.random.u8(..6) {
            0 => format!("(i32.eqz {test})"),
            1 => self.value("i32", depth),
            _ => test,
        }
    }

    fn leaf(&mut self, ty: &str) -> String {
        match self.random.u8(..8) {
            0 => format!("({ty}.const {})", self.pick("0 1 -1 31 255 -128 0x7fffffff -0x80000000")),
            1 => format!("({ty}.const {})", self.random.i32(-9..40)),
            2 => format!("(global.get $g{ty})"),
            3 if ty == "i32" && self.loops > 0 => format!("(local.get $i{})", self.loops - 1),
            _ => format!("(local.get {})", self.local(ty)),
        }
    }

    fn value(&mut self, ty: &str, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let (a, b) = (self.value(ty, depth), self.value(ty, depth));
        match (self.random.u8(..20), ty) {
            (0, _) => format!("({ty}.{} {a})", self.pick("clz ctz popcnt extend8_s extend16_s")),
            (1, _) => format!("(local.tee {} {a})", self.local(ty)),
            (2, _) => format!("(select {a} {b} {})", self.condition(depth)),
            (3, _) => format!("(if (result {ty}) {} (then {a}) (else {b}))", self.condition(depth)),
            (4, _) => {
                format!("(block (result {ty}) (drop (br_if 0 {a} {})) {b})", self.condition(depth))
            }
            (5..=8, _) => {
                let load =
                    format!("{ty}.{}", self.pick("load load load8_u load8_s load16_u load16_s"));
                format!("({})", self.access(load, depth))
            }
            (9, "i32") => format!("(i32.wrap_i64 {})", self.value("i64", depth)),
            (9..=11, "i64") => {
                format!("(i64.extend_i32_{} {})", self.pick("s u"), self.value("i32", depth))
            }
            (10, _) => self.condition(depth),
            (12, _) if self.random.u8(..4) == 0 => {
                format!("({ty}.{} {a} {b})", self.pick("div_s div_u rem_s rem_u"))
            }
            (13 | 14, "i32") if self.calls_left > 0 && self.loops == 0 => self.call(a),
            _ => format!(
                "({ty}.{} {a} {b})",
                self.pick("add add sub mul and or xor shl shr_s shr_u rotl rotr")
            ),
        }
    }

    fn call(&mut self, argument: String) -> String {
        self.calls_left -= 1;
        let (function, rest) = (self.function, format!("{argument} {}", self.leaf("i64")));
        match self.random.u8(..3) {
            0 => format!("(call {} (i32.const 0) {rest})", self.random.usize(..function)),
            1 if function > 1 => {
                format!("(call_indirect (type $all) (i32.const 0) {rest} {})", self.below(4, 0))
            }
            _ => format!(
                "(if (result i32) (local.get $depth) (then (call {function} (i32.const 0) {rest}))
                (else {argument}))"
            ),
        }
    }

    fn statements(&mut self, depth: u32) -> String {
        (0..self.random.u32(1..=depth + 2)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: u32) -> String {
        let (ty, inner) = (self.pick("i32 i32 i64"), depth.saturating_sub(1));
        match self.random.u8(..if depth == 0 { 9 } else { 14 }) {
            0..=2 => format!("(local.set {} {})", self.local(ty), self.value(ty, 3)),
            3 => format!("(global.set $g{ty} {})", self.value(ty, 2)),
            4..=7 => {
                let store = format!("{ty}.{}", self.pick("store store store8 store16"));
                format!("({} {})", self.access(store, 1), self.value(ty, 1))
            }
            8 => {
                let operands = [24, 24, 6].map(|bound| self.below(bound, 0)).concat();
                format!("(memory.{} {operands})", self.pick("copy fill"))
            }
            9 => {
                let arms = [(); 2].map(|()| self.statements(inner));
                format!("(if {} (then {}) (else {}))", self.condition(1), arms[0], arms[1])
            }
            10 => {
                let (index, arms) = (self.below(6, 1), [(); 2].map(|()| self.statements(inner)));
                format!(
                    "(block (block (block (br_table 0 2 1 1 0 {index})) {}) {})",
                    arms[0], arms[1]
                )
            }
            11 => format!("(if {} (then (return {})))", self.condition(1), self.value("i32", 1)),
            12 => format!("(drop (memory.grow {}))", self.below(9, 0)),
            _ => {
                let (i, rounds) = (format!("$i{}", self.loops), self.random.u32(1..4));
                self.loops += 1;
                let (exit, body) = (self.condition(1), self.statements(inner));
                self.loops -= 1;
                format!(
                    "(local.set {i} (i32.const 0)) (block (loop {body} (br_if 1 {exit})
                    (br_if 0 (i32.lt_s (local.tee {i} (i32.add (local.get {i}) (i32.const 1)))
                    (i32.const {rounds})))))"
                )
            }
        }
    }
}
