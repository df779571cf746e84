package org.gemtrack.jobs.engine;

/** What every job works with. */
public record Session(Console console, Storage storage, Engine engine) implements AutoCloseable {
    @Override
    public void close() {
        engine.close();
    }
}
