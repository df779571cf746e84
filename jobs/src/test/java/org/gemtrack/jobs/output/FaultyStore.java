package org.gemtrack.jobs.output;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk under the scheme "faulty", which gemtrack takes for an object store. A test says what fails. */
public final class FaultyStore extends RawLocalFileSystem {
    interface Fault {
        void before(String action, Path path) throws IOException;
    }

    static volatile Fault fault = (action, path) -> {};

    @Override
    public URI getUri() {
        return URI.create("faulty:///");
    }

    @Override
    public String getScheme() {
        return "faulty";
    }

    @Override
    public FSDataInputStream open(Path path, int buffer) throws IOException {
        fault.before("open", path);
        return super.open(path, buffer);
    }

    @Override
    public FSDataOutputStream create(
            Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
            throws IOException {
        fault.before("create", path);
        return super.create(path, overwrite, buffer, copies, block, progress);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        fault.before("rename", from);
        return super.rename(from, to);
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        fault.before("delete", path);
        return super.delete(path, recursive);
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}
}
