import java.util.*;
import java.util.concurrent.*;
import org.apache.curator.framework.*;
import org.apache.curator.framework.recipes.cache.*;
import org.apache.curator.framework.recipes.locks.InterProcessMutex;
import org.apache.curator.retry.RetryForever;
import org.apache.zookeeper.CreateMode;

/** Usage: ADDRESS. Uses Curator's recipes the way Dubbo does, and prints what they saw. */
public class CuratorClient {
    public static void main(String[] args) throws Exception {
        CuratorFramework consumer = connect(args[0]);
        CuratorFramework provider = connect(args[0]);

        InterProcessMutex held = new InterProcessMutex(provider, "/locks/one");
        InterProcessMutex wanted = new InterProcessMutex(consumer, "/locks/one");
        held.acquire();
        System.out.println("lock while held: " + wanted.acquire(1, TimeUnit.MILLISECONDS));

        BlockingQueue<String> seen = new LinkedBlockingQueue<>();
        String folder = "/services/" + new String(consumer.getData().forPath("/dubbo/mapping/demo.Hello"));
        CuratorCache cache = CuratorCache.build(consumer, folder);
        cache.listenable().addListener((type, before, after) -> {
            String path = (after == null ? before : after).getPath();
            if (!path.equals(folder)) {
                seen.add(type + " " + path.substring(folder.length() + 1));
            }
        });
        cache.start();
        System.out.println(seen.take());

        consumer.create().withMode(CreateMode.EPHEMERAL).forPath("/dubbo/demo.Hello/consumers/consumer%3A%2F%2F192.0.2.9%2Fdemo.Hello%3Fversion%3D2.0");
        consumer.checkExists().forPath("/dubbo/config/dubbo/demo.Hello:2.0:.condition-router");
        System.out.println(seen.take());

        provider.create().creatingParentContainersIfNeeded().withMode(CreateMode.EPHEMERAL)
            .forPath("/dubbo/demo.Hello/providers/dubbo%3A%2F%2F192.0.2.1%3A20880%2Fdemo.Hello%3Fversion%3D2.0");
        System.out.println(new TreeSet<>(List.of(seen.take(), seen.take())));

        provider.close();
        System.out.println(new TreeSet<>(List.of(seen.take(), seen.take())));
        System.out.println("lock after close: " + wanted.acquire(1, TimeUnit.MINUTES));
        System.exit(0);
    }

    static CuratorFramework connect(String address) {
        CuratorFramework client = CuratorFrameworkFactory.builder().connectString(address).retryPolicy(new RetryForever(100))
            .authorization("digest", "user:password".getBytes()).build();
        client.start();
        return client;
    }
}
