package org.gemtrack.jobs.config;

import java.util.Collection;
import java.util.Comparator;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests what a mistyped name was meant to be. */
public final class Spelling {
    private Spelling() {}

    /** A key in the wrong section is as likely a slip as a wrong letter, so the last part alone counts too. */
    public static String nearest(String typed, Collection<String> known) {
        var edits = LevenshteinDistance.getDefaultInstance();
        Comparator<String> byDistance = Comparator.comparingInt(key ->
                Math.min(edits.apply(typed, key), 1 + 2 * edits.apply(lastPart(typed), lastPart(key))));
        return known.stream()
                .min(byDistance.thenComparing(Comparator.naturalOrder()))
                .orElseThrow();
    }

    private static String lastPart(String key) {
        return key.substring(key.lastIndexOf('.') + 1);
    }
}
