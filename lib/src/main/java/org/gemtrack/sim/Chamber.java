package org.gemtrack.sim;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.gemtrack.shape.Geometry;

/**
 * One view of a gas chamber, as pixels of unit pitch: one to three thick prongs from a vertex, a third of them with a
 * kink, among stains and lone pixels. A true track is a whole particle, whose geometry starts at the vertex.
 */
public enum Chamber implements Scenario {
    PIXELS;

    private static final int SIDE = 512;

    /** Electrons for each pixel of track. */
    private static final double IONISATION = 5;

    private record Pixel(long x, long y) {}

    private record Charge(int label, int electrons) {}

    @Override
    public SimulatedEvent simulate(RandomGenerator random) {
        var sketch = new Sketch(2);
        var pixels = new LinkedHashMap<Pixel, Charge>();
        double[] vertex = random.doubles(2, 0.4 * SIDE, 0.6 * SIDE).toArray();
        double heading = random.nextDouble(2 * Math.PI);
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            prong(random, sketch, pixels, vertex, heading);
            heading += Math.toRadians(random.nextDouble(15, 45));
        }
        for (int left = random.nextInt(10, 30); left > 0; left--) {
            double[] place = random.doubles(2, 0, SIDE).toArray();
            for (int electrons = left <= 3 ? random.nextInt(10, 40) : 1; electrons > 0; electrons--) {
                drift(random, pixels, place, Sketch.NOISE);
            }
        }
        pixels.forEach((pixel, charge) ->
                sketch.hit(new double[] {(double) pixel.x, (double) pixel.y}, charge.label, 0, charge.electrons));
        return sketch.finish(random, false, true);
    }

    private static void prong(
            RandomGenerator random, Sketch sketch, Map<Pixel, Charge> pixels, double[] vertex, double heading) {
        double length = random.nextDouble(100, 200), straight = length * random.nextDouble(0.4, 0.6);
        double turn =
                random.nextInt(3) > 0 ? 0 : Math.toRadians(random.nextDouble(10, 25)) * (random.nextBoolean() ? 1 : -1);
        double[] first = {Math.cos(heading), Math.sin(heading)},
                second = {Math.cos(heading + turn), Math.sin(heading + turn)};
        double[] kink = Pen.step(vertex, straight, first);
        int label =
                sketch.track("line", Geometry.along(vertex, first, vertex, Pen.step(kink, length - straight, second)));
        for (double along = 0; along < length; along += 1 / IONISATION) {
            drift(random, pixels, Pen.step(kink, along - straight, along < straight ? first : second), label);
        }
    }

    /** A pixel belongs to what lit it first. */
    private static void drift(RandomGenerator random, Map<Pixel, Charge> pixels, double[] from, int label) {
        var pixel = new Pixel(Math.round(random.nextGaussian(from[0], 1)), Math.round(random.nextGaussian(from[1], 1)));
        pixels.merge(pixel, new Charge(label, 1), (old, more) -> new Charge(old.label, old.electrons + 1));
    }
}
