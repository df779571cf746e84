package org.gemtrack.event;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.jspecify.annotations.Nullable;

/**
 * An event as its detector wrote it.
 *
 * @param hits in their sensors' own coordinates, with any pedestals taken out of their energies
 * @param sides each hit's {@link SensorId#axis}; null if no layer has strips
 * @param pads each hit's {@link Pad#id}; null if the input numbers neither chips nor channels
 * @param signals the energies as they were read, which still show the step that they were rounded to
 * @param times in ns after the event's, with their layers' delays still in them; null if the input has none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Readout(
        Key key,
        Key run,
        Hits hits,
        byte @Nullable [] sides,
        long @Nullable [] pads,
        double @Nullable [] signals,
        double @Nullable [] times)
        implements Serializable {
    /** Returns an event that is nothing but its hits. */
    public static Readout of(Hits hits) {
        return new Readout(Key.NONE, Key.NONE, hits, null, null, null, null);
    }

    public int side(int hit) {
        return sides == null ? SensorId.WHOLE : sides[hit];
    }

    public SensorId sensor(int hit) {
        return new SensorId(hits.layer(hit), side(hit));
    }

    public long pad(int hit) {
        return pads == null ? Pad.NO_ID : pads[hit];
    }

    /** Returns this event with its hits at other places, or with other energies. */
    public Readout with(Hits others) {
        return new Readout(key, run, others, sides, pads, signals, times);
    }

    /** Returns this event with no place for some hits, so that no step uses them. */
    public Readout without(BitSet dropped) {
        var places = new double[hits.dimension()][hits.size()];
        for (int hit = 0; hit < hits.size(); hit++) {
            for (int axis = 0; axis < places.length; axis++) {
                places[axis][hit] = dropped.get(hit) ? Double.NaN : hits.at(axis, hit);
            }
        }
        return at(places);
    }

    /** Returns this event with its hits at other places. */
    public Readout at(double[][] places) {
        Hits moved = Hits.of(places);
        var layers = new int[hits.hasLayers() ? hits.size() : 0];
        var energies = new double[hits.hasEnergies() ? hits.size() : 0];
        Arrays.setAll(layers, hits::layer);
        Arrays.setAll(energies, hits::energy);
        moved = hits.hasLayers() ? moved.withLayers(layers) : moved;
        return with(hits.hasEnergies() ? moved.withEnergies(energies) : moved);
    }

    public Readout emptied() {
        Hits none = Hits.of(new double[hits.dimension()][0]).withLayers(new int[0]);
        return with(hits.hasEnergies() ? none.withEnergies(new double[0]) : none);
    }

    /** Returns this event with its strips given to their sides. */
    public Readout with(byte[] theirSides) {
        return new Readout(key, run, hits, theirSides, pads, signals, times);
    }

    /** Returns this event with the sign of some layers' energies and signals turned. */
    public Readout inverted(Set<SensorId> layers) {
        double[] energies = new double[hits.size()], read = signals == null ? new double[hits.size()] : signals.clone();
        for (int hit = 0; hit < energies.length; hit++) {
            double sign = sensor(hit).isAmong(layers) ? -1 : 1;
            energies[hit] = sign * hits.energy(hit);
            read[hit] *= sign;
        }
        return new Readout(key, run, hits.withEnergies(energies), sides, pads, read, times);
    }
}
