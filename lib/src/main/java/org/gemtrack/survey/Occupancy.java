package org.gemtrack.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Face;
import org.gemtrack.event.Pad;

/** How often each of a layer's channels fired in a sample, and how often on no track. */
final class Occupancy {
    private Occupancy() {}

    /** Takes which of the layer's hits are strays. Before any track is known, all are. */
    static HotChannelFinder count(LayerHits layer, Face face, IntPredicate isStray) {
        boolean pixels = face.hasPitch() && PitchFinder.touch(layer, face.pitch());
        Map<Long, Channel> numbered = numbered(layer, pixels);
        var tallies = new HashMap<Channel, long[]>();
        for (int k = 0; k < layer.size; k++) {
            Channel channel = numbered.getOrDefault(layer.ids[k], new Channel(Pad.NO_ID, layer.us[k], layer.vs[k]));
            long[] tally = tallies.computeIfAbsent(channel, unused -> new long[2]);
            tally[0]++;
            tally[1] += isStray.test(k) ? 1 : 0;
        }
        var counts = new ArrayList<HotChannelFinder.Count>();
        tallies.forEach((channel, tally) -> counts.add(new HotChannelFinder.Count(channel, tally[0], tally[1])));
        return new HotChannelFinder(counts, face, pixels);
    }

    /** A channel that has a number is one channel, wherever its hits are said to be. */
    private static Map<Long, Channel> numbered(LayerHits layer, boolean pixels) {
        var numbered = new HashMap<Long, Channel>();
        var places = new HashSet<List<Float>>();
        for (int k = 0; k < layer.size; k++) {
            if (layer.ids[k] != Pad.NO_ID) {
                var channel = new Channel(layer.ids[k], layer.us[k], layer.vs[k]);
                numbered.merge(channel.id(), channel, BinaryOperator.minBy(Comparator.naturalOrder()));
                places.add(List.of((float) channel.u(), (float) channel.v()));
            }
        }
        // Numbers that many pixels share, such as those of columns, do not name channels.
        return pixels && places.size() > 1.2 * numbered.size() ? Map.of() : numbered;
    }
}
