//! A peer in a process of its own, so that a panic, a stack overflow or a hang costs one cell.
//!
//! A worker is given a file of `f64` pairs, the points in each call, and a file for results. It
//! converts the points and prints `ready`. For each line that it then reads, it takes every call's
//! hull and prints the seconds. If the line is `check`, it also writes each hull to the results, as
//! the pair (count, 0) and then the vertices. `native/worker.hpp` does the same for C++.

use std::path::PathBuf;
use std::{fs, io};

use anyhow::{Result, bail};
use hullkit_testkit::Scalar;
use planar_convex_hull::ConvexHull;

use crate::bench::timing::clock;

#[derive(clap::Args)]
pub struct Args {
    peer: String,
    points: PathBuf,
    call: usize,
    results: PathBuf,
}

pub fn read_pairs(path: &std::path::Path) -> io::Result<Vec<[f64; 2]>> {
    Ok(fs::read(path)?.chunks_exact(16).map(bytemuck::pod_read_unaligned).collect())
}

pub fn serve(args: &Args) -> Result<()> {
    match &args.peer[..] {
        "hullkit" => answer(
            args,
            |pair| pair,
            |points| hullkit::convex_hull(points).unwrap_or_default(),
            |hull| hull.vertices().to_vec(),
        ),
        "geo" => geo::<f64>(args),
        "geo f32" => geo::<f32>(args),
        "geo i32" => geo::<i32>(args),
        "geo i64" => geo::<i64>(args),
        "parry2d" => {
            let hull = |points: &mut [_]| parry2d_f64::transformation::convex_hull(points);
            answer(args, parry2d_f64::math::Vector::from, hull, |ring| {
                ring.iter().map(|&vertex| vertex.into()).collect()
            })
        }
        "planar" => answer(
            args,
            |pair| pair,
            |points| Vec::from_iter((&*points).convex_hull()),
            |ring| ring.iter().map(|vertex| vertex.1).collect(),
        ),
        "imageproc" => {
            let convert = |[x, y]: [f64; 2]| imageproc::point::Point::new(x as i32, y as i32);
            let vertices = |ring: &Vec<imageproc::point::Point<i32>>| {
                ring.iter().map(|vertex| [vertex.x, vertex.y].map(f64::from)).collect()
            };
            answer_owned(
                args,
                convert,
                |points| imageproc::geometry::convex_hull(std::mem::take(points)),
                vertices,
            )
        }
        other => bail!("no peer is named {other}"),
    }
}

fn geo<T: Scalar + geo::GeoNum>(args: &Args) -> Result<()> {
    let convert = |pair: [f64; 2]| geo::Coord::from(pair.map(T::nearest));
    let vertices = |ring: &geo::LineString<T>| {
        ring.coords().map(|vertex| [vertex.x, vertex.y].map(hullkit::Coord::to_f64)).collect()
    };
    answer(args, convert, geo::convex_hull::quick_hull, vertices)
}

fn answer<P: Clone, H>(
    args: &Args,
    convert: impl Fn([f64; 2]) -> P,
    hull: impl Fn(&mut [P]) -> H,
    vertices: impl Fn(&H) -> Vec<[f64; 2]>,
) -> Result<()> {
    answer_owned(args, convert, |points| hull(points), vertices)
}

/// Each call gets a fresh buffer of its own, made outside the timing, which it may reorder or take.
fn answer_owned<P: Clone, H>(
    args: &Args,
    convert: impl Fn([f64; 2]) -> P,
    hull: impl Fn(&mut Vec<P>) -> H,
    vertices: impl Fn(&H) -> Vec<[f64; 2]>,
) -> Result<()> {
    let points: Vec<P> = read_pairs(&args.points)?.into_iter().map(convert).collect();
    let mut buffers: Vec<Vec<P>> = points.chunks(args.call).map(Vec::from).collect();
    println!("ready");
    for request in io::stdin().lines() {
        let mut results = Vec::new();
        let seconds = match (&request?[..], &mut buffers[..]) {
            ("check", buffers) => clock(|| results.extend(buffers.iter_mut().map(&hull))),
            (_, [only]) => clock(|| hull(only)),
            (_, buffers) => clock(|| {
                buffers.iter_mut().for_each(|buffer| drop(std::hint::black_box(hull(buffer))))
            }),
        };
        if !results.is_empty() {
            let rings = results
                .iter()
                .map(&vertices)
                .flat_map(|ring| [[ring.len() as f64, 0.0]].into_iter().chain(ring));
            fs::write(&args.results, bytemuck::cast_slice(&Vec::from_iter(rings)))?;
        }
        buffers
            .iter_mut()
            .zip(points.chunks(args.call))
            .for_each(|(buffer, points)| points.clone_into(buffer));
        println!("{seconds}");
    }
    Ok(())
}
