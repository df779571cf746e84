package org.gemtrack.jobs.simulate;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.jobs.output.Table;

/**
 * Makes the rows of any event of a simulation, from nothing but its index.
 *
 * @param <R> the rows
 */
public interface Simulator<R> extends Serializable {
    Table<R> table(String name);

    List<R> rows(long index);
}
