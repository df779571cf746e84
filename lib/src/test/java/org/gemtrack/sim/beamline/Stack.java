package org.gemtrack.sim.beamline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Roles;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;
import org.gemtrack.trackfit.ExpectedWidths;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/** Builds simulated detectors and their events, in mm. It starts as thin pixel planes in a narrow, parallel beam. */
public final class Stack {
    public static final Axes SPACE = Axes.of(0, 0, 1), VIEW = Axes.of(0, 1);

    public final Layer[] layers;

    /** What scatters the particles, and gives no hits. */
    public final List<TruePlane> passive = new ArrayList<>();

    public ParticleGun beam = new ParticleGun(3, new Vector2(3, 2), Vector2.ZERO, 1e-3);
    public double efficiency = 0.98, cloud = 0.006, hotRate = 0.1, noise = 0.3;

    private final SplittableRandom random;
    private long count;

    /** One layer, to be changed at will. Angles are in radians. */
    public static final class Layer {
        public int number, hot = 5;
        public double depth, turn, rise, blur = 0.001, scattering = 2e-4;
        public Vector2 pitch = new Vector2(0.02, 0.02),
                half = new Vector2(10, 6),
                shift = Vector2.ZERO,
                tilt = Vector2.ZERO;
        public Mounting mounting = Mounting.NOMINAL;

        public Placement placement() {
            return new Placement(Vector2.ZERO, mounting, turn, tilt, shift, rise);
        }

        /** Returns it as the simulation has it, which shares no code with {@link Placement}. */
        public TruePlane plane() {
            var places = new SplittableRandom(number);
            TruePlane plane = TruePlane.nominal(number, depth, half, pitch, blur, scattering)
                    .withHot(Stream.generate(() -> half.map(edge -> edge * places.nextDouble(-0.9, 0.9)))
                            .limit(hot)
                            .toList());
            return (mounting.mirrored() ? plane.mirrored() : plane)
                    .turned(Vector3D.PLUS_K, mounting.quarterTurns() * Math.PI / 2 + turn)
                    .turned(Vector3D.PLUS_I, tilt.u())
                    .turned(Vector3D.PLUS_J, tilt.v())
                    .shifted(shift, rise);
        }
    }

    /** Makes layers that are shifted by about a millimetre and turned by about ten milliradians. */
    public Stack(int count, double gap, long seed) {
        random = new SplittableRandom(seed);
        layers = Stream.generate(Layer::new).limit(count).toArray(Layer[]::new);
        for (int k = 0; k < count; k++) {
            layers[k].number = k;
            layers[k].depth = k * gap;
        }
        misplace(1, 0.01);
    }

    /** Makes 5 mm pads with a wide beam of single particles. */
    public static Stack pads(int count, long seed) {
        Stack stack = new Stack(count, 15, seed).misplace(2, 0.02).each(layer -> {
            layer.pitch = new Vector2(5, 5);
            layer.half = new Vector2(80, 80);
            layer.scattering = 0;
            layer.hot = 1;
        });
        stack.beam = new ParticleGun(0.8, new Vector2(20, 20), Vector2.ZERO, 0.01);
        stack.cloud = 0.05;
        stack.noise = 0.05;
        return stack;
    }

    public Stack misplace(double shift, double turn) {
        return each(layer -> {
            layer.shift = new Vector2(random.nextGaussian(0, shift), random.nextGaussian(0, shift));
            layer.turn = random.nextGaussian(0, turn);
        });
    }

    public Stack each(Consumer<Layer> change) {
        Arrays.stream(layers).forEach(change);
        return this;
    }

    public Stack with(Consumer<Stack> change) {
        change.accept(this);
        return this;
    }

    public static Set<SensorId> ids(int... layers) {
        return Arrays.stream(layers).mapToObj(SensorId::of).collect(Collectors.toSet());
    }

    public static Roles testing(int... layers) {
        return new Roles(ids(layers), Set.of(), Set.of(), Set.of(), Set.of(), Map.of());
    }

    public List<TruePlane> planes() {
        return Stream.concat(Arrays.stream(layers).map(Layer::plane), passive.stream())
                .sorted(Comparator.comparingDouble(TruePlane::depth))
                .toList();
    }

    /** Returns the detector that a perfect alignment would give. */
    public Detector truth() {
        return new Detector(
                Description.blank(SPACE),
                Arrays.stream(layers).map(Stack::sensor).toList());
    }

    private static Sensor sensor(Layer layer) {
        var face = new Face(layer.depth, Vector2.ZERO, layer.pitch, new Outline(layer.half.times(-1), layer.half));
        List<Channel> hot = layer.plane().hot().stream()
                .map(at -> new Channel(Pad.NO_ID, at.u(), at.v()))
                .toList();
        var blur = new Vector2(layer.blur, layer.blur);
        return Description.blank(SPACE)
                .sensor(SensorId.of(layer.number), face, blur)
                .at(layer.placement())
                .masking(ChannelMask.NONE.plusHot(hot))
                .withErrors(blur, layer.scattering);
    }

    public List<Rig.Shot> fire(int events) {
        var rig = new Rig(planes(), beam, efficiency, cloud, hotRate, noise);
        return Stream.generate(() -> rig.fire(random)).limit(events).toList();
    }

    /** Returns a run's events. */
    public List<Readout> run(int run, int events) {
        return fire(events).stream()
                .map(shot -> new Readout(
                        Key.of((long) run, count++),
                        Key.of((long) run),
                        readout(shot.hits(), SPACE).hits(),
                        null,
                        null,
                        null,
                        null))
                .toList();
    }

    /** Returns the events of a beam test, with their keys and charges. */
    public static List<Readout> readouts(BeamTest test, int events) {
        return IntStream.range(0, events)
                .parallel()
                .mapToObj(test::event)
                .map(event -> {
                    double[] charges = event.shot().hits().stream()
                            .mapToDouble(Rig.Hit::charge)
                            .toArray();
                    return new Readout(
                            Key.of(event.run(), event.number()),
                            Key.of(event.run()),
                            readout(event.shot().hits(), SPACE).hits().withEnergies(charges),
                            null,
                            null,
                            charges,
                            null);
                })
                .toList();
    }
    /** Returns an event in which a layer's hits have no place. */
    public static Readout without(Readout event, int layer) {
        Hits hits = event.hits();
        return event.with(
                new Detector(Description.blank(SPACE), List.of()).place(event, hit -> hits.layer(hit) != layer));
    }

    public static Readout readout(List<Rig.Hit> hits, Axes axes) {
        double[] x = hits.stream().mapToDouble(Rig.Hit::x).toArray(),
                z = hits.stream().mapToDouble(Rig.Hit::z).toArray();
        Hits places = axes.equals(VIEW)
                ? Hits.of(x, z)
                : Hits.of(x, hits.stream().mapToDouble(Rig.Hit::y).toArray(), z);
        return Readout.of(
                places.withLayers(hits.stream().mapToInt(Rig.Hit::layer).toArray()));
    }

    /**
     * Returns how far the worst layer of a learned detector is from the truth where the beam is, and across it, as a root mean square.
     * What maps straight tracks to straight tracks is taken out first.
     */
    public double misplacement(Detector learned) {
        var terms = new ArrayList<double[]>();
        var errors = new ArrayList<double[]>();
        var owners = new ArrayList<Integer>();
        Map<Integer, TruePlane> truth = planes().stream()
                .filter(plane -> plane.layer() != TruePlane.PASSIVE)
                .collect(Collectors.toMap(TruePlane::layer, plane -> plane));
        for (Rig.Shot shot : fire(300)) {
            for (Rig.Hit hit : shot.hits()) {
                int slot = learned.slot(SensorId.of(hit.layer()));
                if (hit.particle() >= 0 && slot >= 0 && learned.sensor(slot).role() != Sensor.Role.LEFT_OUT) {
                    Sensor sensor = learned.sensor(slot);
                    double y = learned.axes().across() == 1 ? 0 : hit.y();
                    TruePlane plane = truth.get(hit.layer());
                    Vector3D point = plane.middle().add(hit.x(), plane.alongX()).add(y, plane.alongY());
                    var real = new Vector2(point.getX(), point.getY());
                    double z = sensor.plane().w(hit.x(), y);
                    Vector2 off = sensor.plane()
                            .place(hit.x(), y)
                            .minus(real)
                            .minus(beam.slopes().times(z - point.getZ()));
                    // A twist that tracks cannot see is about the beam, not about the normal.
                    Vector2 entry = real.minus(beam.slopes().times(z));
                    terms.add(new double[] {1, z, entry.u(), entry.v(), z * entry.u(), z * entry.v()});
                    errors.add(new double[] {off.u(), off.v()});
                    owners.add(hit.layer());
                }
            }
        }
        RealMatrix design = MatrixUtils.createRealMatrix(terms.toArray(double[][]::new));
        RealMatrix off = MatrixUtils.createRealMatrix(errors.toArray(double[][]::new));
        RealMatrix left = off.subtract(design.multiply(
                new SingularValueDecomposition(design).getSolver().solve(off)));
        return Math.sqrt(Collections.max(IntStream.range(0, owners.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        owners::get,
                        Collectors.averagingDouble(
                                k -> Math.pow(left.getRowVector(k).getNorm(), 2))))
                .values()));
    }

    /** Returns what follows a detector's tracks through its layers, and crosses them. */
    public static Tracker tracker(Detector detector, double tails) {
        return new Tracker(setup(detector, TrackingRules.SearchMethod.LAYERS, tails));
    }

    public static Setup setup(Detector detector, TrackingRules.SearchMethod search, double tails) {
        TrackFinder finder = TrackFinder.of(Line.FIT)
                .resolution(ExpectedWidths.typical(detector))
                .minHits(4)
                .minLayers(4);
        var rules = new TrackingRules(finder, search, true, 100, 20_000, tails, 8, 0.003);
        Map<SensorId, Showers.Usual> usual =
                detector.sensors().stream().collect(Collectors.toMap(Sensor::id, sensor -> new Showers.Usual(4, 20)));
        return new Setup(new Conditions(detector), rules, new Showers(detector, usual, List::of), null);
    }
}
