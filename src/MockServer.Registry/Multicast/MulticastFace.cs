using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using MockServer.Core;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Multicast;

/// <summary>The socket of Dubbo's multicast registry. It serves only consumers on this machine, and what it offers them never leaves it.</summary>
internal sealed class MulticastFace : IAsyncDisposable
{
    // Dubbo's own buffer.
    private const int MaxLineSize = 2048;
    private const int ThisMachineOnly = 0;
    private const int ThisNetworkOnly = 1;

    // A consumer waits a second for its first provider.
    private static readonly TimeSpan TimeForRealProviders = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource _stopping = new();
    private readonly Socket _socket;
    private readonly IPEndPoint _group;
    private readonly RegistryState _state;
    private readonly UpstreamLoader _loadUpstream;
    private readonly MulticastConversation _conversation;
    private readonly Task _listening;
    private int _consumerInterface;
    private bool _closed;

    private MulticastFace(Socket socket, IPEndPoint group, RegistryState state, UpstreamLoader loadUpstream)
    {
        _socket = socket;
        _group = group;
        _state = state;
        _loadUpstream = loadUpstream;
        _conversation = new MulticastConversation(state, SayToConsumers);
        _listening = Task.Run(ListenAsync);
    }

    /// <exception cref="RegistryStartException">The group cannot be joined.</exception>
    public static MulticastFace Open(IPEndPoint group, RegistryState state, UpstreamLoader loadUpstream)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            // Every Dubbo on this machine binds the same port.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.PacketInformation, true);

            // Bound to the group, we cannot take a packet that a provider sends to a consumer alone. Windows refuses such a binding.
            socket.Bind(OperatingSystem.IsWindows() ? new IPEndPoint(IPAddress.Any, group.Port) : group);
            var indexes = InterfaceIndexes();
            foreach (var index in indexes)
            {
                socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, new MulticastOption(group.Address, index));
            }

            return indexes.Count > 0
                ? new MulticastFace(socket, group, state, loadUpstream)
                : throw new SocketException((int)SocketError.NetworkDown);
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new RegistryStartException($"multicast: {group} cannot be joined: {error.Message}. Name another group, or off.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (_state.Gate)
        {
            _conversation.Withdraw();
            _closed = true;
        }

        await _stopping.CancelAsync();
        await _listening.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _socket.Dispose();
        _stopping.Dispose();
    }

    // Dubbo chooses its interface for itself, so all are joined.
    private static List<int> InterfaceIndexes() =>
        [
            .. NetworkInterface
                .GetAllNetworkInterfaces()
                .Where(card => card.OperationalStatus != OperationalStatus.Down)
                .Where(card => card.SupportsMulticast || card.NetworkInterfaceType == NetworkInterfaceType.Loopback)
                .Select(card => card.GetIPProperties())
                .Where(properties => properties.UnicastAddresses.Any(own => own.Address.AddressFamily == AddressFamily.InterNetwork))
                .Select(properties => properties.GetIPv4Properties().Index),
        ];

    private async Task ListenAsync()
    {
        var buffer = new byte[MaxLineSize];
        var anyone = new IPEndPoint(IPAddress.Any, 0);
        while (true)
        {
            try
            {
                var received = await _socket.ReceiveMessageFromAsync(buffer, anyone, _stopping.Token);
                var line = Encoding.UTF8.GetString(buffer, 0, received.ReceivedBytes).Split('\n')[0];
                Hear(line, ((IPEndPoint)received.RemoteEndPoint).Address, received.PacketInformation.Interface);
            }
            catch (Exception error) when (!_stopping.IsCancellationRequested)
            {
                _state.LogRefusal("multicast", error.Message);
            }
        }
    }

    private void Hear(string line, IPAddress source, int interfaceIndex)
    {
        ServiceUrl? consumer;
        lock (_state.Gate)
        {
            consumer = _conversation.Hear(line);
        }

        if (consumer is not null && ListenScope.IsThisMachine(source))
        {
            _ = AnswerAsync(consumer, source, interfaceIndex);
        }
    }

    private async Task AnswerAsync(ServiceUrl consumer, IPAddress source, int interfaceIndex)
    {
        try
        {
            lock (_state.Gate)
            {
                var client = _state.Clients.Poller("multicast", source, consumer["application"]);
                client.Subscribe(consumer.Key.ShortText);
                _consumerInterface = interfaceIndex;
                Send(_conversation.BeginAnswer(consumer, Viewer.At(source, _state.Options)), interfaceIndex, ThisNetworkOnly);
            }

            var upstream = _loadUpstream(Topic.Interface(consumer.Key.Interface));
            await Task.WhenAll(Task.Delay(TimeForRealProviders, _state.Time), upstream);
            lock (_state.Gate)
            {
                _conversation.EndAnswer(consumer);
            }
        }
        catch (LimitExceededException error)
        {
            _state.LogRefusal("multicast", error.Message);
        }
    }

    // All Dubbo processes of a machine choose the same interface.
    // On the network, these lines would take the real providers away from colleagues' consumers.
    private void SayToConsumers(string line) => Send(line, _consumerInterface, ThisMachineOnly);

    private void Send(string line, int interfaceIndex, int hops)
    {
        if (_closed)
        {
            return;
        }

        try
        {
            _socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, IPAddress.HostToNetworkOrder(interfaceIndex));
            _socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, hops);
            _socket.SendTo(Encoding.UTF8.GetBytes(line + "\n"), _group);
        }
        catch (SocketException error)
        {
            _state.LogRefusal("multicast", error.Message);
        }
    }
}
