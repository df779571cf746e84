package org.gemtrack.jobs.reconstruct;

import java.util.List;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.report.Report;

/** What a job did before it reconstructed, and has to tell of with the rest. */
public interface Prelude {
    Prelude NONE = new Prelude() {};

    default List<String> warnings() {
        return List.of();
    }

    default void addTo(Report report) {}

    default void record(Manifest manifest) {}

    default void print(Console console) {}
}
