package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.gemtrack.event.Key;

/** A run, and a bin of the angle to the layers' normal. Bins are 5° wide, and centred on round angles as beams are. */
public record AngleBin(Key run, int index) implements Serializable, Comparable<AngleBin> {
    static final int COUNT = 19;

    private static final double WIDTH = Math.toRadians(5);

    /** The path factor at which each bin ends. */
    private static final double[] ENDS = IntStream.range(0, COUNT - 1)
            .mapToDouble(index -> 1 / Math.cos((index + 0.5) * WIDTH))
            .toArray();

    static int index(double pathFactor) {
        int index = 0;
        while (index < ENDS.length && pathFactor >= ENDS[index]) {
            index++;
        }
        return index;
    }

    public double low() {
        return Math.max(0, index - 0.5) * WIDTH;
    }

    public double high() {
        return Math.min(Math.PI / 2, (index + 0.5) * WIDTH);
    }

    @Override
    public int compareTo(AngleBin other) {
        return run.equals(other.run) ? Integer.compare(index, other.index) : run.compareTo(other.run);
    }
}
