package io.sunder.web;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.sunder.json.Json;
import io.sunder.output.Failures;
import io.sunder.report.Report;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Answers the page. No path of a request ever names a file: there are fixed routes, and keys that the server made. */
record Routes(
        Gate gate, Workspace workspace, Notices notices, Session session, Intake intake, Editing editing, Saving saving)
        implements HttpHandler {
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
            try {
                return Double.parseDouble(text(name));
            } catch (NumberFormatException e) {
                throw new BadRequest("'" + name + "' is no number.");
            }
        }

        List<String> list(String name) {
            return List.of(text(name).split(",", -1));
        }

        SaveOrder order() {
            SaveOrder.Kind kind = Arrays.stream(SaveOrder.Kind.values())
                    .filter(it -> it.name().equalsIgnoreCase(text("kind")))
                    .findFirst()
                    .orElseThrow(() -> new BadRequest("No such kind of tracks."));
            return new SaveOrder(SaveOrder.folder(text("folder")), kind, on("turns"), on("report"));
        }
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
        } catch (BadRequest e) {
            return Reply.text(400, TEXT, String.valueOf(e.getMessage()));
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            return Reply.text(Failures.isDefect(e) ? 500 : 400, TEXT, notices.describe(e));
        }
    }

    private Reply get(String route, Query query) throws IOException {
        return switch (route) {
            case "" -> Reply.text(200, "text/html; charset=utf-8", own("page.html"));
            case "page.css" -> Reply.text(200, "text/css; charset=utf-8", Report.resource("timeline.css") + own(route));
            case "focus.js", "player.js", "drawing.js", "timeline.js" -> script(Report.resource(route));
            case "sound.js", "files.js", "folders.js", "saving.js", "question.js", "page.js" -> script(own(route));
            case "state" -> Reply.json(session.state());
            case "command" -> Reply.text(200, TEXT, command(query.order()));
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

    private String command(SaveOrder order) throws IOException {
        synchronized (session) {
            return saving.command(order);
        }
    }

    /** A failure becomes part of the state, where a reload finds it too. */
    private Reply post(String route, Query query, HttpExchange exchange) {
        try {
            if (route.equals("upload")) {
                String length = Objects.toString(exchange.getRequestHeaders().getFirst("Content-Length"), "0");
                String key = workspace.receive(query.text("name"), Long.parseLong(length), exchange.getRequestBody());
                return Reply.json(Json.object("key", key));
            }
            synchronized (session) {
                if (!act(route, query)) {
                    return Reply.text(404, TEXT, "There is no such page.\n");
                }
            }
        } catch (BadRequest e) {
            throw e;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            notices.fail(e);
        }
        return Reply.json(session.state());
    }

    /** Returns whether there is such an action. */
    private boolean act(String route, Query query) throws IOException {
        switch (route) {
            case "recording" -> intake.open(files(query));
            case "dropped" -> intake.take(files(query));
            case "microphones" -> intake.addMicrophones(files(query));
            case "unplug" -> intake.removeMicrophone(query.text("file"));
            case "labels" -> intake.loadLabels(files(query).get(0));
            case "filters" -> intake.loadFilters(files(query));
            case "demo" -> intake.openDemo();
            case "separate" -> session.separate();
            case "count" -> editing.count((int) query.number("sources"));
            case "mark" ->
                editing.mark(query.text("source"), query.number("from"), query.number("to"), query.on("alone"));
            case "rename" -> editing.rename(query.text("from"), query.text("to"));
            case "merge" -> editing.merge(query.text("from"), query.text("into"));
            case "remove" -> editing.remove(query.text("source"));
            case "undo" -> session.undo();
            case "save" -> saving.save(query.order());
            case "agree" -> notices.agree((int) query.number("question")).take();
            case "cancel" -> notices.cancel();
            case "dismiss" -> notices.dismiss();
            default -> {
                return false;
            }
        }
        return true;
    }

    private List<GivenFile> files(Query query) {
        return workspace.take(query.list("keys"));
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
