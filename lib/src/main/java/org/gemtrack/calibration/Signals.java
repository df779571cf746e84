package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Optional;

/** What the signals of a layer's hits on tracks show of its readout. They add exactly, in any order. */
public final class Signals implements Serializable {
    /** Fewer hits show nothing. */
    private static final int FEWEST = 20;

    /** The share of hits at the greatest signal that is worth a warning, and that which leaves no peak to fit. */
    private static final double CLIPPED = 0.1, MOSTLY_CLIPPED = 0.4;

    /** What keeps a layer's spectrum from being that of particles. */
    public enum Fault {
        BINARY("the layer is binary"),
        NEGATIVE("its signals are negative"),
        MOSTLY_CLIPPED("its peak is clipped at the greatest signal"),
        CLIPPED("many of its signals are clipped");

        private final String reason;

        Fault(String reason) {
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }

        boolean spoilsPeak() {
            return this != CLIPPED;
        }
    }

    /**
     * What they are stored as.
     *
     * @param greatest the greatest signal as it was read
     * @param clusters whether the entries are the charges of clusters, and not of lone pads
     */
    public record Contents(long hits, long negative, double greatest, long atGreatest, boolean clusters) {}

    private long hits, negative, atGreatest;
    private double greatest = Double.NEGATIVE_INFINITY;
    private boolean clusters;

    /** Takes a hit's signal as it was read, and its energy. */
    void add(double signal, double energy) {
        hits++;
        negative += energy < 0 ? 1 : 0;
        if (signal >= greatest) {
            atGreatest = signal > greatest ? 1 : atGreatest + 1;
            greatest = signal;
        }
    }

    void markAsClusters() {
        clusters = true;
    }

    public void add(Contents other) {
        hits += other.hits;
        negative += other.negative;
        atGreatest =
                (greatest >= other.greatest ? atGreatest : 0) + (other.greatest >= greatest ? other.atGreatest : 0);
        greatest = Math.max(greatest, other.greatest);
        clusters |= other.clusters;
    }

    public Contents contents() {
        return new Contents(hits, negative, greatest, atGreatest, clusters);
    }

    public Optional<Fault> fault() {
        if (hits < FEWEST) {
            return Optional.empty();
        } else if (atGreatest == hits) {
            return Optional.of(Fault.BINARY);
        } else if (2 * negative > hits) {
            return Optional.of(Fault.NEGATIVE);
        }
        return atGreatest < CLIPPED * hits
                ? Optional.empty()
                : Optional.of(atGreatest < MOSTLY_CLIPPED * hits ? Fault.CLIPPED : Fault.MOSTLY_CLIPPED);
    }
}
