//! Twenty million points that are never all in memory: two workers stream them in chunks, and send
//! on only their states.

use hullkit::{Accumulator, Collinear, Error};

const CHUNK: usize = 100_000;
const CHUNKS_EACH: usize = 100;

fn worker(number: usize) -> Result<Vec<u8>, Error> {
    let mut rng = fastrand::Rng::with_seed(number as u64);
    let mut accumulator = Accumulator::new(Collinear::Drop);
    for chunk in number * CHUNKS_EACH..(number + 1) * CHUNKS_EACH {
        let points: Vec<[f64; 2]> = (0..CHUNK).map(|_| [rng.f64(), rng.f64()]).collect();
        accumulator.extend((chunk * CHUNK) as u64, &points)?;
    }
    Ok(accumulator.to_bytes())
}

fn main() -> Result<(), Error> {
    let mut total = Accumulator::<f64>::new(Collinear::Drop);
    for worker in [0, 1].map(|number| std::thread::spawn(move || worker(number))) {
        let state = worker.join().expect("the worker does not panic")?;
        println!("received {} bytes", state.len());
        total.merge(&Accumulator::from_bytes(&state)?)?;
    }
    let hull = total.hull();
    println!("{} points, {} vertices, area {:.7}", total.count(), hull.len(), hull.area());
    Ok(())
}
