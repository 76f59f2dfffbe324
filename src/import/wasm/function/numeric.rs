//! Arithmetic, comparisons and conversions.

use wasmparser::Operator;

use super::Translator;
use super::stack::{Form, Place};
use super::traps::Trap;
use crate::import::wasm::output::emit;
use crate::import::wasm::routines::FloatOperation;
use crate::isa::Comparison;

const OVERFLOW: Trap = Trap::Abort("a division that overflows");

impl Translator<'_> {
    pub(super) fn numeric(&mut self, operator: &Operator) -> bool {
        use Comparison::*;
        use Form::{Exact, Loose, Signed};
        use Operator::*;
        match operator {
            I32Add => self.binary("ADD", Loose, Loose),
            I32Sub => self.binary("SUB", Loose, Loose),
            I32Mul => self.binary("MUL", Loose, Loose),
            I32DivU => self.divide("DIVU", Exact),
            I32RemU => self.divide("MODU", Exact),
            I32RemS => self.divide("MOD", Signed),
            I32DivS => {
                self.divide("DIV", Signed);
                let trap = self.trap(OVERFLOW);
                emit!(self.output, "JEQ #0x8000_0000, {trap}");
            }
            I64Add => self.binary("ADD", Exact, Exact),
            I64Sub => self.binary("SUB", Exact, Exact),
            I64Mul => self.binary("MUL", Exact, Exact),
            I64DivU => self.divide("DIVU", Exact),
            I64RemU => self.divide("MODU", Exact),
            I64RemS => self.divide("MOD", Exact),
            I64DivS => {
                self.check_quotient();
                self.divide("DIV", Exact);
            }
            I32And | I64And => self.bitwise("AND"),
            I32Or | I64Or => self.bitwise("OR"),
            I32Xor | I64Xor => self.bitwise("XOR"),

            I32Shl => self.shift("SHL", Loose),
            I32ShrU => self.shift("SHR", Exact),
            I32ShrS => self.shift("SAR", Signed),
            I32Rotl => self.rotate("ROL"),
            I32Rotr => self.rotate("ROR"),
            I64Shl => self.binary("SHL", Exact, Exact),
            I64ShrU => self.binary("SHR", Exact, Exact),
            I64ShrS => self.binary("SAR", Exact, Exact),
            I64Rotl => self.binary("ROL", Exact, Exact),
            I64Rotr => self.binary("ROR", Exact, Exact),
            I32Clz => self.unary("SHL #32\nOR #0x8000_0000\nCLZ", Loose, Exact),
            I32Ctz => self.unary("OR #0x1_0000_0000\nCTZ", Exact, Exact),
            I64Clz => self.unary("CLZ", Exact, Exact),
            I64Ctz => self.unary("CTZ", Exact, Exact),
            I32Popcnt | I64Popcnt => self.unary("POPCNT", Exact, Exact),

            I32Eqz | I64Eqz | RefIsNull => {
                self.push(Place::Constant(0), Exact);
                self.compare(Eq, Exact);
            }
            I32Eq | I64Eq => self.compare(Eq, Exact),
            I32Ne | I64Ne => self.compare(Ne, Exact),
            I32LtU | I64LtU => self.compare(LtU, Exact),
            I32LeU | I64LeU => self.compare(LeU, Exact),
            I32GtU | I64GtU => self.compare(GtU, Exact),
            I32GeU | I64GeU => self.compare(GeU, Exact),
            I32LtS => self.compare(Lt, Signed),
            I32LeS => self.compare(Le, Signed),
            I32GtS => self.compare(Gt, Signed),
            I32GeS => self.compare(Ge, Signed),
            I64LtS => self.compare(Lt, Exact),
            I64LeS => self.compare(Le, Exact),
            I64GtS => self.compare(Gt, Exact),
            I64GeS => self.compare(Ge, Exact),
            Select | TypedSelect { .. } => self.select(),

            I32WrapI64 => self.unary("AND #0xFFFF_FFFF", Exact, Exact),
            I64ExtendI32U => self.convert(self.stack.len() - 1, Exact),
            I64ExtendI32S => {
                let [top] = self.stack.top();
                self.convert(top, Signed);
                self.stack.values[top].form = Exact;
            }
            I32Extend8S => self.unary("STORE signed8\nLOAD signed8", Loose, Signed),
            I32Extend16S => self.unary("STORE signed16\nLOAD signed16", Loose, Signed),
            I64Extend8S => self.unary("STORE signed8\nLOAD signed8", Exact, Exact),
            I64Extend16S => self.unary("STORE signed16\nLOAD signed16", Exact, Exact),
            I64Extend32S => self.unary("STORE signed32\nLOAD signed32", Exact, Exact),

            I32ReinterpretF32 | F32ReinterpretI32 | I64ReinterpretF64 | F64ReinterpretI64 => {}
            F32Abs => self.unary("AND #(1 << 31) - 1", Exact, Exact),
            F64Abs => self.unary("AND #(1 << 63) - 1", Exact, Exact),
            F32Neg => self.unary("XOR #1 << 31", Exact, Exact),
            F64Neg => self.unary("XOR #1 << 63", Exact, Exact),
            F32Copysign => self.copy_sign(31),
            F64Copysign => self.copy_sign(63),
            _ => return FloatOperation::of(operator).map(|it| self.float(it)).is_some(),
        }
        true
    }

    fn unary(&mut self, instructions: &str, operand: Form, result: Form) {
        let [top] = self.stack.top();
        self.convert(top, operand);
        self.load(top);
        self.compute(instructions);
        self.give(1, result);
    }

    fn binary(&mut self, mnemonic: &str, operands: Form, result: Form) {
        self.convert_both(operands);
        self.apply(mnemonic, result);
    }

    fn convert_both(&mut self, form: Form) {
        let [left, right] = self.stack.top();
        self.convert(right, form);
        self.convert(left, form);
    }

    /// To the top two values, in the forms that they have.
    fn apply(&mut self, mnemonic: &str, result: Form) {
        let [mut left, mut right] = self.stack.top();
        let commutes = matches!(mnemonic, "ADD" | "MUL" | "AND" | "OR" | "XOR");
        if commutes && self.stack.is_computed(right) {
            (left, right) = (right, left);
        }
        self.apply_to(mnemonic, [left, right]);
        self.give(2, result);
    }

    fn apply_to(&mut self, mnemonic: &str, [left, right]: [usize; 2]) {
        let operand = self.name(right);
        self.load(left);
        self.compute(format_args!("{mnemonic} {operand}"));
    }

    fn bitwise(&mut self, mnemonic: &str) {
        let forms = self.stack.top::<2>().map(|at| self.stack.values[at].form);
        let result = match forms {
            [left, right] if left == right => left,
            _ if mnemonic == "AND" && forms.contains(&Form::Exact) => Form::Exact,
            _ => Form::Loose,
        };
        self.apply(mnemonic, result);
    }

    fn divide(&mut self, mnemonic: &str, form: Form) {
        self.convert_both(form);
        let [dividend, divisor] = self.stack.top();
        // The assembler would take a written 0 for a mistake, but here it is a trap like any other.
        if self.stack.constant(divisor) == Some(0) {
            self.compute("LOAD #0\nSTORE scratch");
            self.load(dividend);
            self.compute(format_args!("{mnemonic} scratch"));
            return self.give(2, form);
        }
        self.apply(mnemonic, form);
    }

    /// Traps for the least `i64` and -1.
    fn check_quotient(&mut self) {
        let [dividend, divisor] = self.stack.top::<2>().map(|at| self.name(at));
        let trap = self.trap(OVERFLOW);
        self.compute(format_args!("LOAD {divisor}\nNOT\nSTORE scratch"));
        self.compute(format_args!("LOAD {dividend}\nXOR #1 << 63\nOR scratch\nJMPZ {trap}"));
    }

    /// Takes the top value modulo 32.
    fn reduce_count(&mut self) {
        let [count] = self.stack.top();
        match self.stack.constant(count) {
            Some(word) => self.stack.values[count].place = Place::Constant(word % 32),
            None => self.unary("AND #31", Form::Loose, Form::Exact),
        }
    }

    fn shift(&mut self, mnemonic: &str, form: Form) {
        self.reduce_count();
        self.convert(self.stack.len() - 2, form);
        self.apply(mnemonic, form);
    }

    /// A word that holds the value twice rotates as the value does.
    fn rotate(&mut self, mnemonic: &str) {
        self.reduce_count();
        let [value, count] = self.stack.top();
        self.convert(value, Form::Exact);
        let (count, operand) = (self.name(count), self.name(value));
        self.load(value);
        self.compute(format_args!("SHL #32\nOR {operand}\n{mnemonic} {count}"));
        self.give(2, Form::Loose);
    }

    /// A branch on the result becomes one jump, from which the planner learns about the operands.
    fn compare(&mut self, mut comparison: Comparison, form: Form) {
        self.convert_both(form);
        while self.operators.next_if(|(next, _)| matches!(next, Operator::I32Eqz)).is_some() {
            comparison = comparison.opposite();
        }
        let branches =
            |next: &Operator| matches!(next, Operator::If { .. } | Operator::BrIf { .. });
        if let Some((branch, _)) = self.operators.next_if(|(next, _)| branches(next)) {
            return self.branch_on(comparison, &branch);
        }
        use Comparison::*;
        let [left, right] = self.stack.top();
        match comparison {
            Eq | Ne if self.stack.is_computed(right) => self.apply_to("SEQ", [right, left]),
            Eq | Ne => self.apply_to("SEQ", [left, right]),
            Lt | Ge => self.apply_to("SLT", [left, right]),
            Gt | Le => self.apply_to("SLT", [right, left]),
            LtU | GeU => self.apply_to("SLTU", [left, right]),
            GtU | LeU => self.apply_to("SLTU", [right, left]),
        }
        if matches!(comparison, Ne | Ge | Le | GeU | LeU) {
            self.compute("XOR #1");
        }
        self.give(2, Form::Exact);
    }

    fn select(&mut self) {
        let [first, second, condition] = self.stack.top();
        for at in [condition, second, first] {
            self.convert(at, Form::Exact);
        }
        let (first, second) = (self.name(first), self.name(second));
        self.load(condition);
        self.compute(format_args!("SEL {first}, {second}"));
        self.give(3, Form::Exact);
    }

    fn copy_sign(&mut self, bit: u32) {
        let [magnitude, sign] = self.stack.top();
        self.load(sign);
        self.compute(format_args!("AND #1 << {bit}\nSTORE scratch"));
        self.load(magnitude);
        self.compute(format_args!("AND #(1 << {bit}) - 1\nOR scratch"));
        self.give(2, Form::Exact);
    }

    fn float(&mut self, operation: FloatOperation) {
        self.pass_arguments(operation.operands);
        self.call_routine(operation.routine);
        self.give(0, Form::Exact);
        if operation.traps {
            let trap = self.trap(Trap::Abort("a float that does not fit the integer"));
            self.compute(format_args!("LOAD argument1\nJMPZ {trap}"));
        }
    }
}
