import java.util.*;
import java.util.concurrent.*;
import org.apache.zookeeper.*;
import org.apache.zookeeper.data.Stat;

/** Usage: SEED STEPS ADDRESS... Runs one seeded sequence against each server, and prints every answer and watch event. */
public class ZooKeeperSequence {
    static final CreateMode[] MODES = {
        CreateMode.PERSISTENT, CreateMode.PERSISTENT, CreateMode.PERSISTENT, CreateMode.PERSISTENT, CreateMode.EPHEMERAL,
        CreateMode.PERSISTENT_SEQUENTIAL, CreateMode.EPHEMERAL_SEQUENTIAL, CreateMode.CONTAINER,
    };

    final Queue<String> events = new ConcurrentLinkedQueue<>();
    final Watcher once = recorder("once");
    final String address;
    final Random random;
    ZooKeeper client;

    ZooKeeperSequence(String address, long seed) {
        this.address = address;
        this.random = new Random(seed);
    }

    public static void main(String[] args) throws Exception {
        for (int i = 2; i < args.length; i++) {
            System.out.println("SERVER");
            new ZooKeeperSequence(args[i], Long.parseLong(args[0])).run(Integer.parseInt(args[1]));
        }
        System.exit(0);
    }

    void run(int steps) throws Exception {
        client = connect();
        ZooKeeper observer = connect();
        client.create("/t", null, ZooDefs.Ids.OPEN_ACL_UNSAFE, CreateMode.PERSISTENT);
        observer.addWatch("/t/a", recorder("recursive"), AddWatchMode.PERSISTENT_RECURSIVE);
        observer.addWatch("/t/b", recorder("persistent"), AddWatchMode.PERSISTENT);
        for (int i = 0; i < steps; i++) {
            int kind = random.nextInt(15);
            String path = path();
            String answer;
            try {
                answer = step(kind, path);
            } catch (KeeperException e) {
                answer = e.code() + (e.getResults() == null ? "" : show(e.getResults()));
            }
            flush(client);
            flush(observer);

            // A session's nodes are deleted in no set order.
            System.out.println(i + " " + kind + " " + path + " " + answer + " " + events.stream().sorted().toList());
            events.clear();
        }
    }

    String step(int kind, String path) throws Exception {
        Stat stat = new Stat();
        switch (kind) {
            case 0: return client.create(path, data(), ZooDefs.Ids.OPEN_ACL_UNSAFE, mode());
            case 1, 2: return client.create(path, data(), ZooDefs.Ids.OPEN_ACL_UNSAFE, mode(), stat) + show(stat);
            case 3: client.delete(path, version()); return "deleted";
            case 4: return show(client.setData(path, data(), version()));
            case 5: return Arrays.toString(client.getData(path, watcher(), stat)) + show(stat);
            case 6: return show(client.exists(path, watcher()));
            case 7: return new TreeSet<>(client.getChildren(path, watcher())).toString();
            case 8: return new TreeSet<>(client.getChildren(path, watcher(), stat)) + show(stat);
            case 9, 10: return show(client.multi(List.of(op(path), op(path()))));
            case 11: client.removeAllWatches(path, Watcher.WatcherType.values()[random.nextInt(3)], false); return "unwatched";
            case 12: return show(client.setACL(path, ZooDefs.Ids.OPEN_ACL_UNSAFE, version())) + client.getACL(path, stat).size();
            case 13: return random.nextInt(8) == 0 ? newSession() : "nothing";
            default: return random.nextInt(3) == 0 ? deleteTree(path) : "nothing";
        }
    }

    String newSession() throws Exception {
        client.close();
        events.removeIf(event -> event.startsWith("once"));
        client = connect();
        return "new session";
    }

    String deleteTree(String path) throws Exception {
        for (String child : new TreeSet<>(client.getChildren(path, false))) {
            deleteTree(path + "/" + child);
        }
        client.delete(path, -1);
        return "deleted tree";
    }

    Op op(String path) {
        switch (random.nextInt(5)) {
            case 0: return Op.delete(path, version());
            case 1: return Op.setData(path, data(), version());
            case 2: return Op.check(path, version());
            default: return Op.create(path, data(), ZooDefs.Ids.OPEN_ACL_UNSAFE, mode());
        }
    }

    String path() {
        StringBuilder path = new StringBuilder("/t");
        for (int depth = new int[] {1, 1, 2, 2, 3}[random.nextInt(5)]; depth > 0; depth--) {
            path.append('/').append("ab中".charAt(random.nextInt(3)));
        }
        return path.toString();
    }

    byte[] data() {
        int length = random.nextInt(4) - 1;
        byte[] data = length < 0 ? null : new byte[length];
        if (data != null) {
            random.nextBytes(data);
        }
        return data;
    }

    CreateMode mode() {
        return MODES[random.nextInt(MODES.length)];
    }

    int version() {
        return random.nextBoolean() ? -1 : random.nextInt(2);
    }

    Watcher watcher() {
        return random.nextBoolean() ? once : null;
    }

    Watcher recorder(String name) {
        return event -> {
            if (event.getPath() != null) {
                events.add(name + " " + event.getType() + " " + event.getPath());
            }
        };
    }

    /** Transaction ids and times differ between servers, so only their relations are shown. */
    String show(Stat s) {
        return s == null ? "none" : List.of(s.getVersion(), s.getCversion(), s.getAversion(), s.getDataLength(), s.getNumChildren(),
            s.getEphemeralOwner() == client.getSessionId(), s.getMzxid() == s.getCzxid(), s.getPzxid() == s.getCzxid()).toString();
    }

    String show(List<OpResult> results) {
        return results.stream().map(result -> result.getType() + ":" + (
            result instanceof OpResult.ErrorResult error ? error.getErr()
            : result instanceof OpResult.CreateResult created ? created.getPath()
            : result instanceof OpResult.SetDataResult set ? show(set.getStat()) : "")).toList().toString();
    }

    ZooKeeper connect() throws Exception {
        CountDownLatch connected = new CountDownLatch(1);
        ZooKeeper fresh = new ZooKeeper(address, 30000, event -> connected.countDown());
        connected.await();
        return fresh;
    }

    /** Callbacks and events share one thread, so every earlier event has been delivered when this returns. */
    static void flush(ZooKeeper zk) throws Exception {
        CountDownLatch done = new CountDownLatch(1);
        zk.sync("/", (code, path, context) -> done.countDown(), null);
        done.await();
    }
}
