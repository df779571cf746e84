package org.gemtrack.sim;

import java.util.List;
import java.util.random.RandomGenerator;

/** Tracks at random places and angles in a box about 100 units wide, with Gaussian errors and uniform noise. */
public final class FreeTracks implements Scenario {
    /** Beyond so many tracks the box grows, to keep their density. */
    private static final double CROWD = 8;

    private final int dimension;
    private final List<String> shapes;
    private final double resolution;
    private final int[] tracks;
    private final int[] hits;
    private final double noise;

    private FreeTracks(int dimension, List<String> shapes, double resolution, int[] tracks, int[] hits, double noise) {
        this.dimension = dimension;
        this.shapes = shapes;
        this.resolution = resolution;
        this.tracks = tracks;
        this.hits = hits;
        this.noise = noise;
    }

    /** Returns events of one track of 20 hits and no noise. Each track's shape is drawn from the labels given. */
    public static FreeTracks of(int dimension, double resolution, String... shapes) {
        if (!(resolution >= 0 && Double.isFinite(resolution))) {
            throw new IllegalArgumentException("the resolution must be finite and not negative");
        }
        for (String shape : shapes) {
            if (!Pen.canDraw(shape, dimension)) {
                throw new IllegalArgumentException("no shape " + shape + " can be simulated in " + dimension + "D");
            }
        }
        return new FreeTracks(dimension, List.of(shapes), resolution, range(1, 1), range(20, 20), 0);
    }

    /** Sets the fewest and the most tracks in an event. */
    public FreeTracks tracks(int fewest, int most) {
        return new FreeTracks(dimension, shapes, resolution, range(fewest, most), hits, noise);
    }

    /** Sets the fewest and the most hits on a track. */
    public FreeTracks hits(int fewest, int most) {
        return new FreeTracks(dimension, shapes, resolution, tracks, range(fewest, most), noise);
    }

    /** Sets the fraction of all hits that are noise. */
    public FreeTracks noise(double fraction) {
        if (!(fraction >= 0 && fraction < 1)) {
            throw new IllegalArgumentException("the fraction of noise must be at least 0 and below 1");
        }
        return new FreeTracks(dimension, shapes, resolution, tracks, hits, fraction);
    }

    private static int[] range(int fewest, int most) {
        if (fewest < 0 || most < fewest) {
            throw new IllegalArgumentException(fewest + " to " + most + " is not a range of counts");
        }
        return new int[] {fewest, most + 1};
    }

    @Override
    public SimulatedEvent simulate(RandomGenerator random) {
        var sketch = new Sketch(dimension);
        var pen = new Pen(sketch, random, resolution);
        int count = random.nextInt(tracks[0], tracks[1]);
        double side = 100 * Math.pow(Math.max(1, count / CROWD), 1.0 / dimension);
        for (int track = 0; track < count; track++) {
            String shape = shapes.get(random.nextInt(shapes.size()));
            pen.draw(shape, place(random, side), random.nextInt(hits[0], hits[1]));
        }
        for (long left = Math.round(sketch.size() * noise / (1 - noise)); left > 0; left--) {
            sketch.hit(place(random, side + 40), Sketch.NOISE, 0, 0);
        }
        return sketch.finish(random, false, false);
    }

    private double[] place(RandomGenerator random, double side) {
        return random.doubles(dimension, -side / 2, side / 2).toArray();
    }
}
