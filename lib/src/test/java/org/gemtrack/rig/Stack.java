package org.gemtrack.rig;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.Sampled;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.HotChannels;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Readout;
import org.gemtrack.detector.Sensor;
import org.gemtrack.hits.Hits;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/** Builds simulated detectors and their events, in mm. It starts as thin pixel planes in a narrow, parallel beam. */
public final class Stack {
    public static final Axes SPACE = new Axes(0, 1, 2), VIEW = new Axes(0, -1, 1);

    public final Layer[] layers;
    public Beam beam = new Beam(3, new Pair(3, 2), Pair.ZERO, 1e-3);
    public double efficiency = 0.98, cloud = 0.006, hotRate = 0.1, noise = 0.3;

    private final SplittableRandom random;

    /** One layer, to be changed at will. Angles are in radians. */
    public static final class Layer {
        public int number, hot = 5;
        public double depth, turn, rise, blur = 0.001, scattering = 2e-4;
        public Pair pitch = new Pair(0.02, 0.02), half = new Pair(10, 6), shift = Pair.ZERO, tilt = Pair.ZERO;
        public Mounting mounting = Mounting.NOMINAL;

        public Placement placement() {
            return new Placement(Pair.ZERO, mounting, turn, tilt, shift, rise);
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
            layer.pitch = new Pair(5, 5);
            layer.half = new Pair(80, 80);
            layer.scattering = 0;
            layer.hot = 1;
        });
        stack.beam = new Beam(0.8, new Pair(20, 20), Pair.ZERO, 0.01);
        stack.cloud = 0.05;
        stack.noise = 0.05;
        return stack;
    }

    public Stack misplace(double shift, double turn) {
        return each(layer -> {
            layer.shift = new Pair(random.nextGaussian(0, shift), random.nextGaussian(0, shift));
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

    public Detector truth() {
        return new Detector(SPACE, Arrays.stream(layers).map(Stack::sensor).toList());
    }

    private static Sensor sensor(Layer layer) {
        var face = new Face(layer.depth, Pair.ZERO, layer.pitch, layer.half.times(-1), layer.half);
        var places = new SplittableRandom(layer.number);
        List<Channel> hot = Stream.generate(() -> new Channel(
                        Channel.NO_ID,
                        layer.half.u() * places.nextDouble(-0.9, 0.9),
                        layer.half.v() * places.nextDouble(-0.9, 0.9)))
                .limit(layer.hot)
                .toList();
        return new Sensor(
                layer.number,
                Sensor.Role.TRACKING,
                face,
                new HotChannels(hot),
                layer.placement().frame(face),
                new Pair(layer.blur, layer.blur),
                layer.scattering);
    }

    public List<Rig.Shot> fire(int events) {
        var rig = new Rig(truth(), beam, efficiency, cloud, hotRate, noise);
        return Stream.generate(() -> rig.fire(random)).limit(events).toList();
    }

    /** Returns a run's events. */
    public List<Sampled> run(int run, int events) {
        return fire(events).stream()
                .map(shot -> new Sampled(run, readout(shot.hits(), SPACE)))
                .toList();
    }

    public static Readout readout(List<Rig.Hit> hits, Axes axes) {
        double[] x = hits.stream().mapToDouble(Rig.Hit::x).toArray(),
                z = hits.stream().mapToDouble(Rig.Hit::z).toArray();
        Hits places = axes.equals(VIEW)
                ? Hits.of(x, z)
                : Hits.of(x, hits.stream().mapToDouble(Rig.Hit::y).toArray(), z);
        return new Readout(
                places.withLayers(hits.stream().mapToInt(Rig.Hit::layer).toArray()), null);
    }

    /**
     * Returns how far the worst layer of a learned detector is from the truth where the beam is, and across it, as a root mean square.
     * What maps straight tracks to straight tracks is taken out first.
     */
    public double misplacement(Detector learned) {
        var terms = new ArrayList<double[]>();
        var errors = new ArrayList<double[]>();
        var owners = new ArrayList<Integer>();
        Detector truth = truth();
        for (Rig.Shot shot : fire(300)) {
            for (Rig.Hit hit : shot.hits()) {
                int slot = learned.slot(hit.layer());
                if (hit.particle() >= 0 && slot >= 0 && learned.sensor(slot).role() != Sensor.Role.LEFT_OUT) {
                    Sensor sensor = learned.sensor(slot);
                    double y = learned.axes().across() == 1 ? 0 : hit.y();
                    Frame frame = truth.sensor(truth.slot(hit.layer())).frame();
                    Pair real = frame.place(hit.x(), y);
                    double z = sensor.frame().w(hit.x(), y);
                    Pair off = sensor.frame()
                            .place(hit.x(), y)
                            .minus(real)
                            .minus(beam.slopes().times(z - frame.w(hit.x(), y)));
                    terms.add(new double[] {1, z, real.u(), real.v(), z * real.u(), z * real.v()});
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
}
