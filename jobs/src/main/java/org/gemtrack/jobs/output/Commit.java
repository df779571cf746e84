package org.gemtrack.jobs.output;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** A way to put a staged output in its place, such that a failed or killed job leaves the earlier one readable. */
interface Commit extends Closeable {
    /** Returns the name of a part's file, within the output. */
    default String name(Part part) {
        return String.format(Locale.ROOT, "%s/part-%05d.parquet", part.table(), part.number());
    }

    /**
     * Publishes an output.
     *
     * @param drafts the names of the other files, which are in the draft folder. Where folders can be renamed, so are the parts and the manifest
     * @param manifest gives the manifest that lists some files
     */
    void publish(List<Part> parts, List<String> drafts, Function<List<String>, byte[]> manifest) throws IOException;
}
