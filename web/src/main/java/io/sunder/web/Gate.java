package io.sunder.web;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * Keeps out other users of this machine, by a secret, and other sites in the same browser, by the Origin and Host
 * headers; the latter is what gives away DNS rebinding. The secret is part of the path, since a cookie would also go to
 * every other server on this machine.
 */
final class Gate {
    private final int port;
    private final String prefix;

    Gate(int port) {
        this.port = port;
        byte[] secret = new byte[16];
        new SecureRandom().nextBytes(secret);
        prefix = "/" + HexFormat.of().formatHex(secret) + "/";
    }

    URI address() {
        return URI.create("http://127.0.0.1:" + port + prefix);
    }

    /** Returns the path after the secret, if the request may pass. */
    Optional<String> admit(HttpExchange request) {
        Headers headers = request.getRequestHeaders();
        List<String> hosts = headers.getOrDefault("Host", List.of());
        String path = String.valueOf(request.getRequestURI().getRawPath());
        boolean admitted = hosts.size() == 1
                && isLoopback(hosts.get(0))
                && headers.getOrDefault("Origin", List.of()).stream().allMatch(("http://" + hosts.get(0))::equals)
                && path.length() >= prefix.length()
                && MessageDigest.isEqual(bytes(prefix), bytes(path.substring(0, prefix.length())));
        return admitted ? Optional.of(path.substring(prefix.length())) : Optional.empty();
    }

    /** Any port will do, since ssh may forward this one from another. */
    private static boolean isLoopback(String host) {
        return host.matches("(127\\.0\\.0\\.1|localhost|\\[::1])(:\\d{1,5})?");
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
