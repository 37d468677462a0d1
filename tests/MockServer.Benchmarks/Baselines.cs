using System.Net;
using System.Text;
using DotNetty.Buffers;
using DotNetty.Codecs;
using DotNetty.Transport.Bootstrapping;
using DotNetty.Transport.Channels;
using DotNetty.Transport.Channels.Sockets;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace MockServer.Benchmarks;

/// <summary>The least that each framework can do for a call, with its default options.</summary>
internal static class Baselines
{
    public static Task ServeAsync(string kind, int port) => kind == "echo" ? EchoAsync(port) : KestrelAsync(port, isGrpc: kind == "grpc");

    private static Task KestrelAsync(int port, bool isGrpc)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
                kestrel.Listen(IPAddress.Loopback, port, listen => listen.Protocols = isGrpc ? HttpProtocols.Http2 : HttpProtocols.Http1)
            );
        builder.Services.AddGrpc();
        var app = builder.Build();
        var body = Encoding.UTF8.GetBytes(Bench.Body);
        if (isGrpc)
        {
            app.MapGrpcService<CompiledGreeter>();
        }
        else
        {
            app.Run(context =>
            {
                (context.Response.ContentType, context.Response.ContentLength) = ("application/json", body.Length);
                return context.Response.Body.WriteAsync(body, 0, body.Length);
            });
        }

        return app.RunAsync();
    }

    private static async Task EchoAsync(int port)
    {
        var channel = await new ServerBootstrap()
            .Group(new MultithreadEventLoopGroup(1), new MultithreadEventLoopGroup(Environment.ProcessorCount))
            .Channel<TcpServerSocketChannel>()
            .ChildOption(ChannelOption.TcpNodelay, true)
            .ChildHandler(
                new ActionChannelInitializer<IChannel>(child => child.Pipeline.AddLast(new LengthFieldBasedFrameDecoder(1 << 20, 12, 4), new Echo()))
            )
            .BindAsync(IPAddress.Loopback, port);
        await channel.CloseCompletion;
    }

    /// <summary>Sends each frame back as a reply, and flushes once for each read.</summary>
    private sealed class Echo : ChannelHandlerAdapter
    {
        public override void ChannelRead(IChannelHandlerContext context, object message)
        {
            var frame = (IByteBuffer)message;
            context.WriteAsync(frame.SetByte(frame.ReaderIndex + 2, 2).SetByte(frame.ReaderIndex + 3, 20));
        }

        public override void ChannelReadComplete(IChannelHandlerContext context) => context.Flush();

        public override void ExceptionCaught(IChannelHandlerContext context, Exception exception) => context.CloseAsync();
    }
}

internal sealed class CompiledGreeter : Greeter.GreeterBase
{
    public override Task<Greeting> Greet(Greeting request, ServerCallContext context) => Task.FromResult(new Greeting { Text = "Ada" });
}
