package io.sunder.web;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.sunder.json.Json;
import io.sunder.report.Report;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Answers the page. No path of a request ever names a file: there are fixed routes, and keys that the server made. */
final class Routes implements HttpHandler {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
            + " img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final String BYTES = "application/octet-stream";

    @SuppressWarnings("ArrayRecordComponent")
    private record Reply(int status, String type, byte[] body) {
        static Reply text(int status, String type, String text) {
            return new Reply(status, type, text.getBytes(StandardCharsets.UTF_8));
        }

        static Reply json(Object value) {
            return text(200, "application/json", Json.write(value));
        }
    }

    /** A request's parameters. One that is missing is empty. */
    private record Query(Map<String, String> values) {
        static Query of(URI address) {
            Map<String, String> values = new HashMap<>();
            for (String pair : Objects.toString(address.getRawQuery(), "").split("&", -1)) {
                String[] parts = pair.split("=", 2);
                values.put(parts[0], parts.length < 2 ? "" : URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
            }
            return new Query(values);
        }

        String text(String name) {
            return values.getOrDefault(name, "");
        }

        boolean on(String name) {
            return text(name).equals("true");
        }

        double number(String name) {
            return Double.parseDouble(text(name));
        }

        List<String> list(String name) {
            return List.of(text(name).split(",", -1));
        }

        SaveOrder order() {
            return new SaveOrder(
                    SaveOrder.folder(text("folder")),
                    SaveOrder.Kind.valueOf(text("kind").toUpperCase(Locale.ROOT)),
                    on("turns"),
                    on("report"),
                    on("force"));
        }
    }

    private final Gate gate;
    private final Workspace workspace;
    private final Session session;

    Routes(Gate gate, Workspace workspace, Session session) {
        this.gate = gate;
        this.workspace = workspace;
        this.session = session;
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Reply reply = reply(exchange);
            Headers headers = exchange.getResponseHeaders();
            headers.set("Content-Type", reply.type);
            headers.set("Content-Security-Policy", POLICY);
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set("Referrer-Policy", "same-origin");
            headers.set("Cross-Origin-Resource-Policy", "same-origin");
            headers.set("Cache-Control", "no-store");
            boolean bare = reply.body.length == 0 || exchange.getRequestMethod().equals("HEAD");
            exchange.sendResponseHeaders(reply.status, bare ? -1 : reply.body.length);
            if (!bare) {
                exchange.getResponseBody().write(reply.body);
                // Java 25 drops what is buffered if an upload was cut short.
                exchange.getResponseBody().flush();
            }
        }
    }

    private Reply reply(HttpExchange exchange) {
        Optional<String> route = gate.admit(exchange);
        if (route.isEmpty()) {
            return Reply.text(403, TEXT, "Open the whole address that 'sunder open' printed.\n");
        }
        try {
            Query query = Query.of(exchange.getRequestURI());
            return switch (exchange.getRequestMethod()) {
                case "GET" -> get(route.get(), query);
                case "POST" -> post(route.get(), query, exchange);
                default -> Reply.text(405, TEXT, "Only GET and POST are used.\n");
            };
        } catch (IOException | RuntimeException e) {
            // Such as a picture of a lane that has just been replaced.
            return Reply.text(400, TEXT, workspace.inUsersTerms(String.valueOf(e.getMessage())));
        }
    }

    private Reply get(String route, Query query) throws IOException {
        return switch (route) {
            case "" -> Reply.text(200, "text/html; charset=utf-8", own("page.html"));
            case "page.css" -> Reply.text(200, "text/css; charset=utf-8", Report.resource("timeline.css") + own(route));
            case "player.js", "drawing.js", "timeline.js" -> script(Report.resource(route));
            case "sound.js", "files.js", "saving.js", "page.js" -> script(own(route));
            case "state" -> Reply.json(session.state());
            case "command" -> Reply.text(200, TEXT, session.command(query.order()));
            case "labels" -> Reply.text(200, TEXT, session.labels(query.on("rttm")));
            case "waveform", "spectrogram" ->
                new Reply(
                        200,
                        BYTES,
                        session.lane(query.text("lane"))
                                .picture(route.equals("spectrogram"), query.number("from"), query.number("to"), (int)
                                        query.number("columns")));
            case "sound" -> {
                ByteArrayOutputStream samples = new ByteArrayOutputStream();
                for (String key : new LinkedHashSet<>(query.list("lanes"))) {
                    samples.writeBytes(
                            session.lane(key).samples((long) query.number("from"), (int) query.number("frames")));
                }
                yield new Reply(200, BYTES, samples.toByteArray());
            }
            default -> Reply.text(404, TEXT, "There is no such page.\n");
        };
    }

    /** A failure becomes part of the state, where a reload finds it too. */
    private Reply post(String route, Query query, HttpExchange exchange) {
        try {
            switch (route) {
                case "upload" -> {
                    String length =
                            Objects.toString(exchange.getRequestHeaders().getFirst("Content-Length"), "0");
                    return Reply.json(Json.object(
                            "key",
                            workspace.receive(query.text("name"), Long.parseLong(length), exchange.getRequestBody())));
                }
                case "recording" -> session.open(workspace.take(query.list("keys")));
                case "labels", "filters" -> session.loadCue(workspace.take(query.list("keys")), route.equals("labels"));
                case "demo" -> session.openDemo();
                case "separate" -> session.separate();
                case "count" -> session.count((int) query.number("sources"));
                case "mark" ->
                    session.mark(query.text("source"), query.number("from"), query.number("to"), query.on("alone"));
                case "rename" -> session.rename(query.text("from"), query.text("to"));
                case "undo" -> session.undo();
                case "save" -> session.save(query.order());
                case "cancel" -> session.cancel();
                case "dismiss" -> session.dismiss();
                default -> {
                    return Reply.text(404, TEXT, "There is no such page.\n");
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            session.fail(e);
        }
        return Reply.json(session.state());
    }

    private static Reply script(String text) {
        return Reply.text(200, "text/javascript; charset=utf-8", text);
    }

    private static String own(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Routes.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
