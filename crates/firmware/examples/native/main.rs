//! The jobs done on the device itself, to compare with. It needs the MPS2's large memory.

#![no_std]
#![no_main]

mod dense;
#[expect(dead_code, reason = "only the softmax's functions are needed")]
#[path = "../../../../src/import/tflite/fixed_point.rs"]
mod fixed_point;
mod model;
mod nearest;

use core::hint::black_box;

use dense::{MOST_NEURONS, classify, multiply_all, skip_zeros};
use vram_firmware::meter::measure;
use vram_firmware::serial::{self, Outcome};

/// Where the host loads a job's weights or templates, after their size in 4 bytes.
const DATA: usize = 0x2100_0000;

#[cortex_m_rt::entry]
fn main() -> ! {
    vram_firmware::start();
    // SAFETY: the board has this memory, and only the host writes to it, before the start.
    let data = unsafe {
        let start = DATA as *const i32;
        core::slice::from_raw_parts(start.add(1), start.read() as usize / 4)
    };
    let mut buffer = [0; MOST_NEURONS];
    loop {
        let (letter, input) = serial::command(&mut buffer);
        let (signed, mut outputs) = (bytemuck::cast_slice(input), [0; 1 + MOST_NEURONS]);
        let (count, cost) = match letter {
            b'g' => {
                let [a, b] = bytemuck::pod_read_unaligned(input);
                measure(|| {
                    outputs[0] = gcd(black_box(a), black_box(b));
                    1
                })
            }
            b'k' => measure(|| model::run(data, signed, &mut outputs)),
            b'm' => measure(|| nearest::find::<128>(data, signed, &mut outputs)),
            b'e' => measure(|| nearest::find::<16>(data, signed, &mut outputs)),
            b'p' => measure(|| classify(data, input, &mut outputs, multiply_all)),
            _ => measure(|| classify(data, input, &mut outputs, skip_zeros)),
        };
        outputs[..count].iter().for_each(|&output| serial::send(&i64::from(output).to_le_bytes()));
        serial::finish(Outcome::Done, cost);
    }
}

fn gcd(mut a: i32, mut b: i32) -> i32 {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a
}
