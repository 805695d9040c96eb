//! The release's Rust interface, frozen: this file must always compile as it is. It also covers the hidden types that
//! public functions return, which tools for semantic versioning pass over.
#![allow(clippy::type_complexity, reason = "signatures are spelled out")]

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use nestling::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wide::f64x2;

macro_rules! fields {
    ($owner:ty: $($field:tt: $type:ty),+) => { $(let _: fn($owner) -> $type = |owner| owner.$field;)+ };
}

macro_rules! variants {
    ($owner:ident: $($variant:ident $(($tuple:pat))? $({ $($field:ident: _),+ })?),+) => {
        $(let _ = |owner: $owner| matches!(owner, $owner::$variant $(($tuple))? $({ $($field: _),+ })?);)+
    };
}

macro_rules! implement {
    ($($type:ty),+: $($bounds:tt)+) => {{
        fn holds<Type: Send + Sync + $($bounds)+>() {}
        $(holds::<$type>();)+
    }};
}

const _FUNCTIONS: fn() = || {
    let _: fn(&Catalogue, &Material) -> Prices = Catalogue::prices;
    let _: fn() -> Clock = Clock::start;
    let _: fn(&Clock) -> f64 = Clock::seconds;
    let _: fn(Decimal) -> f64 = Decimal::to_f64;
    let _: fn(u32, Decimal) -> Discount = Discount::new;
    let _ = DrawingUnit::ALL;
    let _: fn(DrawingUnit) -> f64 = DrawingUnit::millimetres;
    let _: fn(DrawingUnit) -> &'static str = DrawingUnit::symbol;
    let _: fn(String, String) -> Error = Error::new;
    let _: fn(Error, String) -> Error = Error::at;
    let _: fn(Error, String) -> Error = Error::in_file;
    let _: fn(ExportFormat) -> &'static str = ExportFormat::extension;
    let _: fn(ExportFormat) -> &'static str = ExportFormat::media_type;
    let _: fn(ExportFormat) -> ExportOptions = ExportOptions::new;
    let _: fn(&ExportOptions) -> Result<(), Error> = ExportOptions::validate;
    let _: fn(Goal) -> &'static str = Goal::name;
    let _ = InputFile::MOST_BYTES;
    let _: fn(String, Vec<u8>) -> InputFile = InputFile::new;
    let _: fn(Vec<Stock>, Vec<Part>) -> Job = Job::new;
    let _: fn(&Job) -> Goal = Job::goal;
    let _: fn(Job, Units) -> Job = Job::in_units;
    let _: fn(&Job) -> Result<(), Error> = Job::validate;
    let _: fn(String, u32, f64, Vec<Placement>) -> Layout = Layout::new;
    let _: fn(String) -> Notice = Notice::new;
    let _: fn(Notice, String) -> Notice = Notice::at;
    let _: fn(Notice, String) -> Notice = Notice::in_file;
    let _: fn(String, Vec<OrderFile>) -> Order = Order::new;
    let _: fn(String) -> OrderFile = OrderFile::new;
    let _: fn(String, Ring) -> Part = Part::new;
    let _: fn(&Part) -> f64 = Part::net_area;
    let _: fn(&Part) -> f64 = Part::value;
    let _: fn(&Part, &Zone) -> bool = Part::may_lie_on;
    let _: fn(String, u32, Placement) -> Pin = Pin::new;
    let _: fn(String, f64, f64, f64, bool) -> Placement = Placement::new;
    let _: fn(f64, f64) -> Point = Point::new;
    let _: fn(Point, Point) -> f64 = Point::dot;
    let _: fn(Point, Point) -> f64 = Point::cross;
    let _: fn(Point) -> f64 = Point::length;
    let _: fn(Point) -> Point = Point::left;
    let _: fn(Point) -> Point = Point::unit;
    let _: fn(f64) -> Point = Point::at_angle;
    let _: fn(Point) -> f64 = Point::angle;
    let _: fn(String) -> Prices = Prices::new;
    let _: fn(QuoteOutcome) -> Option<Quote> = QuoteOutcome::priced;
    let _: fn(&Report) -> bool = Report::is_valid;
    let _: fn(Vec<Point>) -> Ring = Ring::from_points;
    let _: fn(f64, f64) -> Ring = Ring::rectangle;
    let _: fn(&Ring) -> f64 = Ring::signed_area;
    let _: fn(&Ring) -> f64 = Ring::area;
    let _: fn(&Ring) -> f64 = Ring::perimeter;
    let _: fn(&Ring, f64) -> Ring = Ring::scaled;
    let _: fn(&Ring) -> Ring = Ring::reversed;
    let _: fn(&Ring, f64) -> Vec<Point> = Ring::flattened;
    let _ = Role::ALL;
    let _: fn(Role) -> &'static str = Role::name;
    let _: fn(f64, f64) -> SheetSize = SheetSize::new;
    let _: fn(String, StockShape) -> Stock = Stock::new;
    let _: fn(&Stock) -> f64 = Stock::width;
    let _: fn(&Stock, f64) -> f64 = Stock::area;
    let _: fn(&Stock, f64) -> f64 = Stock::cost;
    let _: fn(&Stock, Goal) -> Quantity = Stock::available;
    let _: fn(Units) -> f64 = Units::millimetres;
    let _: fn(Units) -> &'static str = Units::symbol;
    let _: fn(Units, f64, Units) -> f64 = Units::convert;
    let _: fn(String, u32, String) -> Unplaced = Unplaced::new;
    let _: fn(Ring, f64) -> Zone = Zone::new;
    let _: fn(u32, u64) -> Result<(Job, Solution), Error> = broken_glass;
    let _: fn(&Job, &Solution) -> Report = check;
    let _: fn() -> &'static [Method] = methods;
    let _: fn(&Job, &Options, &mut dyn Observer) -> Result<Solution, Error> = nest;
    let _: fn(&[InputFile], &Order, &Catalogue) -> Result<OrderPreview, Error> = preview_order;
    let _: fn(&Job, &Solution, &Prices) -> Result<QuoteOutcome, Error> = price;
    let _: fn(&Job, &Prices, &QuoteOptions, &mut dyn Observer) -> Result<QuoteOutcome, Error> = quote;
    let _: fn(&[InputFile], &Order, &Catalogue, &QuoteOptions, &mut dyn Observer) -> Result<QuoteOutcome, Error> =
        quote_order;
    let _: fn(&[InputFile], &JobSettings) -> Result<Reading, Error> = read;
    let _: fn(&InputFile) -> Result<Catalogue, Error> = read_catalogue;
    let _: fn(&InputFile) -> Result<Order, Error> = read_order;
    let _: fn(&InputFile) -> Result<Prices, Error> = read_prices;
    let _: fn(&InputFile) -> Result<Solution, Error> = read_solution;
    let _: fn(&Job, &Solution) -> Vec<Stock> = remnants;
    let _: fn(&Job, &Solution, &Options, &mut dyn Observer) -> Result<Solution, Error> = tighten;
    let _: fn(&Order, &[InputFile], &Catalogue) -> Result<Verdict, Error> = verify;
    let _: fn(&Job, JaguaDialect) -> Result<(String, Vec<Notice>), Error> = write_job_jagua;
    let _: fn(&Job) -> String = write_job_json;
    let _: fn(&Job) -> Result<(String, Vec<Notice>), Error> = write_job_nestlib;
    let _: fn(&Job, &Options) -> Result<String, Error> = write_model;
    let _: fn(&QuoteOutcome) -> String = write_quote_json;
    let _: fn(&Job, &Solution, &ExportOptions) -> Result<Export, Error> = write_solution;
    let _: fn(&Solution) -> String = write_solution_json;
    let _: fn(&Job, &Solution) -> Result<String, Error> = write_solution_svg;
};

const _FIELDS: fn() = || {
    fields!(Candidate: placement: Placement, score: f64, refused: Option<&'static str>);
    fields!(Catalogue: currency: String, rates: Rates, most_parts: u32, materials: Vec<Material>);
    fields!(Circle: x: f64, y: f64, radius: f64, added: bool);
    fields!(Discount: from: u32, percent: Decimal);
    fields!(Dots: label: &'static str, points: Vec<[f64; 2]>);
    fields!(DrawingSummary: file: String, unit: UnitUsed, layers: Vec<LayerFound>, sizes: Vec<SizeFound>, has_grain:
        bool);
    fields!(Error: file: Option<String>, place: Option<String>, cause: String, remedy: String);
    fields!(Export: files: Vec<ExportFile>, notices: Vec<Notice>);
    fields!(ExportFile: suffix: String, extension: &'static str, media_type: &'static str, text: String);
    fields!(ExportOptions: format: ExportFormat, per_sheet: bool, layout: Option<usize>, kerf: f64, parts_only: bool);
    fields!(Fault: kind: FaultKind, layout: Option<usize>, placements: Vec<usize>, message: String);
    fields!(Figures: density: f64, length: f64, sheets: u64, cost: f64, value: f64, placed: u64, unplaced: u64);
    fields!(FileReading: name: String, unit: UnitUsed, layers: Vec<LayerFound>, parts: Vec<OrderPart>, notices:
        Vec<OrderNotice>, error: Option<Error>);
    fields!(FileSettings: drawing_units: Option<DrawingUnit>, layers: BTreeMap<String, Role>, sizes: BTreeMap<String,
        u32>, nap: Option<bool>, tilt: Option<f64>);
    fields!(InputFile: name: String, bytes: Vec<u8>);
    fields!(Job: name: Option<String>, units: Units, goal: Option<Goal>, gap: f64, margin: f64, stock: Vec<Stock>,
        parts: Vec<Part>, pinned: Vec<Pin>);
    fields!(JobSettings: width: Option<f64>, sheet: Option<SheetSize>, stock: Option<InputFile>, goal: Option<Goal>,
        gap: Option<f64>, margin: Option<f64>, rotations: Option<Rotations>, mirror: Option<bool>, copies:
        Option<u32>, drawing_units: Option<DrawingUnit>, layers: BTreeMap<String, Role>, join_tolerance: Option<f64>,
        sizes: BTreeMap<String, u32>, nap: Option<bool>, tilt: Option<f64>, files: BTreeMap<String, FileSettings>);
    fields!(LayerFound: layer: Option<String>, colour: Option<String>, role: Role, hidden: bool, count: u32);
    fields!(Layout: stock: String, repeat: u32, length: f64, placements: Vec<Placement>);
    fields!(Line: kind: LineKind, label: String, quantity: Option<Decimal>, rate: Option<Decimal>, amount: Decimal);
    fields!(Link: first: usize, second: usize, weight: f64, depth: f64);
    fields!(Material: id: String, name: Option<String>, thickness: Option<f64>, sheets: Vec<Sheets>, roll:
        Option<Roll>, gap: f64, margin: f64, grain: Grain, mirror: bool, rates: Rates);
    fields!(Method: name: &'static str, summary: &'static str, settings: &'static [Setting]);
    fields!(NoQuote: unplaced: Vec<UnplacedPart>, solution: Solution);
    fields!(Notice: file: Option<String>, place: Option<String>, message: String, position: Option<[f64; 2]>);
    fields!(Options: budget: Budget, seed: u64, threads: Option<usize>, method: String, settings: BTreeMap<String,
        String>, start: Option<Solution>, clock: Option<Clock>);
    fields!(Order: material: String, files: Vec<OrderFile>, quote: Option<Quote>);
    fields!(OrderFault: kind: OrderFaultKind, message: String);
    fields!(OrderFile: name: String, units: Option<DrawingUnit>, layers: BTreeMap<String, Role>, quantities:
        BTreeMap<String, u32>);
    fields!(OrderNotice: kind: NoticeKind, message: String, place: Option<String>, position: Option<[f64; 2]>);
    fields!(OrderPart: id: String, name: String, quantity: u32, drawn: u32, length: f64, width: f64);
    fields!(OrderPreview: files: Vec<FileReading>, job: Job);
    fields!(Part: id: String, outline: Ring, holes: Vec<Ring>, quantity: Quantity, rotations: Rotations, mirror: bool,
        value: Option<f64>, min_grade: Option<f64>);
    fields!(Pin: stock: String, sheet: u32, placement: Placement);
    fields!(Placement: part: String, x: f64, y: f64, rotation: f64, mirrored: bool);
    fields!(Point: x: f64, y: f64);
    fields!(Prices: currency: String, charge: Option<Charge>, material_per_m2: Option<Decimal>, cut_per_m:
        Option<Decimal>, engrave_per_m: Option<Decimal>, per_pierce: Option<Decimal>, per_part: Option<Decimal>,
        setup: Option<Decimal>, minimum: Option<Decimal>, discounts: Option<Vec<Discount>>, tax_percent:
        Option<Decimal>, work: Option<u64>);
    fields!(Progress: share: f64, seconds: f64, work: u64, threads: usize, proof: Option<Proof>);
    fields!(Proof: incumbent: Option<f64>, bound: f64, gap: Option<f64>, nodes: u64, on_grid: bool);
    fields!(Quote: total: Decimal, currency: String, decimals: u32, lines: Vec<Line>, cut_length: f64, engrave_length:
        f64, pierces: u64, parts: u64, net_area: f64, charged_area: f64, solution: Solution);
    fields!(QuoteOptions: threads: Option<usize>);
    fields!(Rates: charge: Option<Charge>, material_per_m2: Option<Decimal>, cut_per_m: Option<Decimal>,
        engrave_per_m: Option<Decimal>, per_pierce: Option<Decimal>, per_part: Option<Decimal>, setup:
        Option<Decimal>, minimum: Option<Decimal>, discounts: Option<Vec<Discount>>, tax_percent: Option<Decimal>,
        work: Option<u64>);
    fields!(Reading: job: Job, notices: Vec<Notice>, drawings: Vec<DrawingSummary>, refused: Vec<Error>, part_files:
        Vec<String>);
    fields!(Region: label: String, contours: Vec<Vec<Point>>);
    fields!(Report: faults: Vec<Fault>, figures: Figures);
    fields!(Ring: 0: Vec<Vertex>);
    fields!(Roll: width: f64);
    fields!(Setting: key: &'static str, summary: &'static str, values: SettingValues, default: Option<&'static str>);
    fields!(SheetSize: length: f64, width: f64);
    fields!(Sheets: length: f64, width: f64, quantity: Option<u32>);
    fields!(SizeFound: name: String, pieces: u32, count: u32);
    fields!(Solution: method: String, seed: u64, seconds: f64, first_seconds: Option<f64>, work: u64, layouts:
        Vec<Layout>, unplaced: Vec<Unplaced>, density: f64, optimal: bool, bound: Option<f64>, bound_on_grid:
        Option<f64>, optimal_on_grid: Option<bool>, gap: Option<f64>, nodes: Option<u64>, details: BTreeMap<String,
        f64>);
    fields!(Step: action: &'static str, text: String, stock: String, placed: Vec<Placement>, candidates:
        Vec<Candidate>, chosen: Option<usize>, regions: Vec<Region>, length: Option<f64>, dots: Vec<Dots>, circles:
        Vec<Circle>, links: Vec<Link>, node: Option<TreeNode>);
    fields!(Stock: id: String, shape: StockShape, zones: Vec<Zone>, quantity: Option<u32>, cost: Option<f64>);
    fields!(TreeNode: id: u64, parent: Option<u64>, outcome: &'static str, value: Option<f64>, bound: f64, incumbent:
        Option<f64>);
    fields!(UnitUsed: millimetres: f64, name: Option<DrawingUnit>, assumed: bool);
    fields!(Unplaced: part: String, quantity: u32, reason: String);
    fields!(UnplacedPart: part: String, quantity: u32, kind: UnplacedKind, reason: String, length: f64, width: f64);
    fields!(Verdict: valid: bool, faults: Vec<OrderFault>, quote: Option<Quote>, job: Option<Job>, notices:
        Vec<String>);
    fields!(Vertex: point: Point, bulge: f64);
    fields!(Zone: outline: Ring, grade: f64);
};

const _VARIANTS: fn() = || {
    variants!(Budget: Time(_), Work(_));
    variants!(Charge: Sheets, Length, Box);
    variants!(DrawingUnit: Millimetres, Centimetres, Metres, Inches, Feet, Points, Pixels);
    variants!(ExportFormat: Json, Svg, Dxf, Hpgl, Csv, Html);
    variants!(FaultKind: Job, Malformed, Pose, Outside, Zone, Overlap, Count, Pin, Figure);
    variants!(Goal: Length, Sheets, Value);
    variants!(Grain: None, TwoWay, OneWay);
    variants!(JaguaDialect: Orientation, AllowedOrientations);
    variants!(LineKind: Material, Cut, Engrave, Pierces, Parts, Setup, Discount, Minimum, Tax);
    variants!(NoticeKind: UnitAssumed, OpenOutline, PartLeftOut, Slit, Overlap, Repaired, Frame, Text, LeftOut,
        LayerIgnored, LayerEngraved, SeveralColours, Tidied, Other);
    variants!(OrderFaultKind: Malformed, Material, File, Quantity, Nest, Unplaced, Price);
    variants!(Quantity: Count(_), Unlimited);
    variants!(QuoteOutcome: Priced(_), Unplaced(_));
    variants!(Role: Cut, Engrave, Ignore, Stock);
    variants!(Rotations: Listed(_), Free);
    variants!(SettingValues: Choice { choices: _ }, Number { least: _, most: _, whole: _ }, Boolean);
    variants!(StockShape: Roll { width: _ }, Sheet { length: _, width: _ }, Outline { outline: _, holes: _ });
    variants!(Units: Millimetres, Centimetres, Metres, Inches);
    variants!(UnplacedKind: TooLarge, NoRoom);
    // Programs may match these, and build those, without allowing for more.
    let _ = |(Quantity::Count(_) | Quantity::Unlimited), (QuoteOutcome::Priced(_) | QuoteOutcome::Unplaced(_))| ();
    let _ = Ring(vec![Vertex { point: Point { x: 0.0, y: 0.0 }, bulge: 0.0 }]);
};

const _TRAITS: fn() = || {
    implement!(Budget: Clone + Copy + Debug + PartialEq);
    implement!(Candidate, OrderPreview, Region, StockShape: Clone + Debug + PartialEq);
    implement!(Catalogue, InputFile, Layout, Line, Material, Order, OrderFile, Part, Pin, Placement, Prices, Quote,
        Rotations, Stock, Unplaced, Zone: Clone + Debug + DeserializeOwned + PartialEq + Serialize);
    implement!(Charge, Grain, Units: Clone + Copy + Debug + Default + DeserializeOwned + Eq + PartialEq + Serialize);
    implement!(Circle, Dots, Export, ExportFile, LayerFound, Link, NoQuote, OrderNotice, OrderPart, QuoteOutcome,
        Reading, SizeFound, TreeNode, UnplacedPart: Clone + Debug + PartialEq + Serialize);
    implement!(Clock: Clone + Copy + Debug);
    implement!(Decimal: Clone + Copy + Debug + Default + DeserializeOwned + Display + Eq + FromStr + Ord + PartialEq +
        PartialOrd + Serialize);
    implement!(Discount, Roll, SheetSize, Sheets, Vertex: Clone + Copy + Debug + DeserializeOwned + PartialEq +
        Serialize);
    implement!(DrawingSummary, FileReading, Report, Verdict: Clone + Debug + Default + PartialEq + Serialize);
    implement!(DrawingUnit, Goal, LineKind, Quantity: Clone + Copy + Debug + DeserializeOwned + Eq + PartialEq +
        Serialize);
    implement!(Error: Clone + Debug + Display + PartialEq + Serialize + std::error::Error);
    implement!(ExportFormat: Clone + Copy + Debug + Default + DeserializeOwned + Eq + PartialEq);
    implement!(ExportOptions: Clone + Debug + Default + DeserializeOwned + PartialEq);
    implement!(Fault, Notice, OrderFault: Clone + Debug + Display + PartialEq + Serialize);
    implement!(FaultKind, NoticeKind, OrderFaultKind, UnplacedKind: Clone + Copy + Debug + Eq + PartialEq +
        Serialize);
    implement!(Figures, UnitUsed: Clone + Copy + Debug + Default + PartialEq + Serialize);
    implement!(FileSettings, Job, JobSettings, Rates, Solution: Clone + Debug + Default + DeserializeOwned + PartialEq
        + Serialize);
    implement!(JaguaDialect: Clone + Copy + Debug + Default + Eq + PartialEq);
    implement!(Method: Clone + Copy + Debug + Serialize);
    implement!(Options, QuoteOptions: Clone + Debug + Default);
    implement!(Point: Add + Clone + Copy + Debug + Default + From<f64x2> + Into<f64x2> + Mul<f64> + Neg + PartialEq +
        Sub);
    implement!(Progress, Proof, Setting: Clone + Copy + Debug + PartialEq + Serialize);
    implement!(Ring: Clone + Debug + Default + DeserializeOwned + PartialEq + Serialize);
    implement!(Role: Clone + Copy + Debug + DeserializeOwned + Eq + Ord + PartialEq + PartialOrd + Serialize);
    implement!(SettingValues: Clone + Copy + Debug + Display + PartialEq + Serialize);
    implement!(Silent: Clone + Copy + Debug + Default + Observer);
    implement!(Step: Clone + Debug + Default + PartialEq);
};

struct Listener;

impl Observer for Listener {
    fn wants_solutions(&self) -> bool {
        true
    }
    fn improved(&mut self, _: &Solution) {}
    fn progress(&mut self, _: Progress) {}
    fn wants_steps(&self) -> bool {
        false
    }
    fn step(&mut self, _: &Step) {}
    fn should_stop(&mut self) -> bool {
        false
    }
}

#[test]
fn the_hidden_types_that_public_functions_return_keep_their_members() {
    let job = crate::common::read(crate::common::JOB).unwrap().job;
    let mut options = Options::default();
    options.budget = Budget::Work(0);
    assert!(check(&job, &nest(&job, &options, &mut Listener).unwrap()).is_valid());

    let transform = Placement::new("part", 1.0, 2.0, 0.0, false).transform();
    assert_eq!(
        (transform.mirrored, transform.direction, transform.offset),
        (false, Point::new(1.0, 0.0), transform.apply(Point::default()))
    );
    let bounds = Ring::rectangle(4.0, 2.0).transformed(&transform).bounds();
    assert_eq!([bounds.min, bounds.max, bounds.size(), bounds.centre()].map(|point| point.x), [1.0, 5.0, 4.0, 3.0]);
    assert!(bounds.including(Point::default()).joined(bounds.grown(1.0)).meets(bounds));

    let half_disc = Ring([(0.0, 1.0), (2.0, 0.0)].map(|(x, bulge)| Vertex { point: Point::new(x, 0.0), bulge }).into());
    let edge = half_disc.edges().next().unwrap();
    let arc = edge.arc().unwrap();
    assert_eq!((edge.start.x, edge.end.x, edge.bulge, arc.centre.x, arc.radius), (0.0, 2.0, 1.0, 1.0, 1.0));
    assert!((edge.length() - arc.sweep).abs() + (edge.bounds().min.y - arc.point_at(0.5).y).abs() < 1e-12);
    assert!(arc.spans(arc.start_angle + 1.0));
}
