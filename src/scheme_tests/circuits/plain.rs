//! Random Bristol circuits, and an evaluator of their lines that shares nothing with the importer.

use fastrand::Rng;

pub struct PlainCircuit {
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    wires: usize,
    /// Each gate's name, what it reads, and what it drives.
    gates: Vec<(&'static str, Vec<usize>, Vec<usize>)>,
}

impl PlainCircuit {
    /// It has every kind of gate, wires that are written twice, and gates that read one wire twice.
    pub fn random(
        random: &mut Rng,
        inputs: Vec<usize>,
        outputs: Vec<usize>,
        gates: usize,
    ) -> PlainCircuit {
        let mut circuit = PlainCircuit::new(inputs, outputs);
        for _ in 0..gates {
            let (name, reads, drives) = match random.u8(..20) {
                0..=8 => ("XOR", 2, 1),
                9..=12 => ("AND", 2, 1),
                13..=14 => ("OR", 2, 1),
                15 => ("MAND", 6, 3),
                16 => ("EQ", 1, 1),
                other => (["INV", "NOT", "EQW"][usize::from(other) - 17], 1, 1),
            };
            let (wires, reach) = (circuit.wires, [3, 30, usize::MAX][random.usize(..3)]);
            let earliest = wires.saturating_sub(reach);
            let range = if name == "EQ" { 0..2 } else { earliest..wires };
            let read = Vec::from_iter((0..reads).map(|_| random.usize(range.clone())));
            if drives == 1 && random.u8(..10) == 0 {
                circuit.gates.push((name, read, vec![random.usize(..wires)]));
            } else {
                circuit.gates.push((name, read, (wires..wires + drives).collect()));
                circuit.wires += drives;
            }
        }
        let wires = circuit.wires;
        for _ in 0..circuit.outputs.iter().sum() {
            circuit.gate("EQW", &[random.usize(wires / 2..wires)]);
        }
        circuit
    }

    /// It makes `held` wires out of one byte, and then reads them all. A wrong one changes its byte.
    pub fn long(random: &mut Rng, held: usize) -> PlainCircuit {
        let mut circuit = PlainCircuit::new(vec![8], vec![8]);
        let mut made = Vec::from_iter(0..8);
        while made.len() < held {
            let [a, b, c] = [(); 3].map(|()| made[random.usize(..made.len())]);
            let product = circuit.gate("OR", &[a, b]);
            made.push(circuit.gate("XOR", &[product, c]));
        }
        let mut state = Vec::from_iter(0..8);
        for (turn, &wire) in made.iter().rev().enumerate() {
            let product = circuit.gate("AND", &[state[(turn + 1) % 8], made[turn]]);
            let sum = circuit.gate("XOR", &[product, wire]);
            state[turn % 8] = circuit.gate("XOR", &[state[turn % 8], sum]);
        }
        state.into_iter().for_each(|wire| _ = circuit.gate("INV", &[wire]));
        circuit
    }

    fn new(inputs: Vec<usize>, outputs: Vec<usize>) -> PlainCircuit {
        PlainCircuit { wires: inputs.iter().sum(), inputs, outputs, gates: Vec::new() }
    }

    fn gate(&mut self, name: &'static str, read: &[usize]) -> usize {
        self.gates.push((name, read.to_vec(), vec![self.wires]));
        self.wires += 1;
        self.wires - 1
    }

    /// In the older format where that can hold it.
    pub fn text(&self) -> String {
        let list = |all: &[usize]| String::from_iter(all.iter().map(|it| format!(" {it}")));
        let mut text = format!("{} {}\n", self.gates.len(), self.wires);
        text += &match (&self.inputs[..], &self.outputs[..]) {
            ([a, b], [result]) => format!("{a} {b} {result}\n"),
            (ins, outs) => format!("{}{}\n{}{}\n", ins.len(), list(ins), outs.len(), list(outs)),
        };
        for (name, read, driven) in &self.gates {
            text +=
                &format!("{} {}{}{} {name}\n", read.len(), driven.len(), list(read), list(driven));
        }
        text
    }

    /// From the bits of all inputs to those of all outputs.
    pub fn evaluate(&self, mut wires: Vec<bool>) -> Vec<bool> {
        wires.resize(self.wires, false);
        for (name, read, driven) in &self.gates {
            let result = |gate: usize| match *name {
                "XOR" => wires[read[0]] ^ wires[read[1]],
                "AND" | "MAND" => wires[read[gate]] & wires[read[driven.len() + gate]],
                "OR" => wires[read[0]] | wires[read[1]],
                "INV" | "NOT" => !wires[read[0]],
                "EQW" => wires[read[0]],
                _ => read[0] == 1,
            };
            let results = Vec::from_iter((0..driven.len()).map(result));
            driven.iter().zip(results).for_each(|(&wire, bit)| wires[wire] = bit);
        }
        wires.split_off(self.wires - self.outputs.iter().sum::<usize>())
    }
}
