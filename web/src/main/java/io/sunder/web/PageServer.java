package io.sunder.web;

import com.sun.net.httpserver.HttpServer;
import io.sunder.audio.InputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The server behind {@code sunder open}: one session, on the loopback address, with a temporary folder of its own. */
public final class PageServer implements AutoCloseable {
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Gate gate;
    private final Workspace workspace;
    private final Notices notices;
    private final Session session;
    private final Intake intake;

    /** Starts at {@code port}, or at any free one for 0. Its folder is made within {@code temporary}. */
    public static PageServer start(int port, Path temporary, PageHost host) throws IOException {
        return new PageServer(port, temporary, host, Workspace.MOST_BYTES);
    }

    PageServer(int port, Path temporary, PageHost host, long uploadLimit) throws IOException {
        workspace = new Workspace(temporary, uploadLimit);
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (IOException e) {
            workspace.close();
            throw new InputException("Port " + port + " cannot be used (" + e.getMessage() + "); choose another.", e);
        }
        gate = new Gate(server.getAddress().getPort());
        notices = new Notices(failure -> PageWords.in(workspace.inUsersTerms(host.describe(failure))));
        session = new Session(workspace, notices, host.threads());
        Editing editing = new Editing(session, notices);
        intake = new Intake(session, editing, notices, workspace, host);
        Saving saving = new Saving(session, notices, workspace, host.threads());
        server.createContext("/", new Routes(gate, workspace, notices, session, intake, editing, saving));
        server.setExecutor(threads);
        server.start();
    }

    /** Returns the page's address, with the secret that every request needs. */
    public URI address() {
        return gate.address();
    }

    InetSocketAddress socket() {
        return server.getAddress();
    }

    Session session() {
        return session;
    }

    /** Starts opening the files of one recording. */
    public void open(List<Path> files) {
        intake.open(files.stream()
                .map(file ->
                        new GivenFile(file, file.toAbsolutePath().normalize().toString()))
                .toList());
    }

    /** Stops all work and removes the temporary folder. */
    @Override
    public void close() throws IOException {
        server.stop(0);
        threads.shutdown();
        notices.close();
        session.close();
        workspace.close();
    }
}
