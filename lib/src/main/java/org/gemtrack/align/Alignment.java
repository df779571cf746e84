package org.gemtrack.align;

import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import org.gemtrack.align.fine.WeakMode;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Roles;

/**
 * A detector that was learned, and what it rests on.
 *
 * @param layers in the detector's order
 * @param leftOut the layers that could not be used, with the reason for each
 * @param weakModes the moves that were chosen to be least, since nothing fixed them
 * @param roles those that were given, with the layers that are binary or left out, and the windows in time
 * @param events how many of the sample's had clusters in three layers or more, and were not crowded
 */
public record Alignment(
        Detector detector,
        List<AlignedLayer> layers,
        SortedMap<Integer, String> leftOut,
        Set<WeakMode> weakModes,
        SearchRules rules,
        Roles roles,
        int events,
        int tracks,
        List<BeforeAndAfter> comparisons) {}
