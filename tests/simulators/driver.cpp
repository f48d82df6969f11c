// A plugin for Gazebo Classic that drives a skid-steered robot through the points of its <route>. At the end it
// freezes, prints where it is and what its LiDAR measures, saves its camera's picture at <picture>, and ends Gazebo.
#include <cstdlib>
#include <iostream>
#include <sstream>
#include <vector>

#include <gazebo/gazebo.hh>
#include <gazebo/physics/physics.hh>
#include <gazebo/sensors/sensors.hh>

using ignition::math::Vector3d;

class Driver : public gazebo::ModelPlugin
{
  public:
    void Load(gazebo::physics::ModelPtr model, sdf::ElementPtr settings) override
    {
        std::istringstream numbers(settings->Get<std::string>("route"));

        for (Vector3d point; numbers >> point;)
            route.push_back(point);
        robot = model;
        first = robot->WorldPose();
        picture = settings->Get<std::string>("picture");
        connection = gazebo::event::Events::ConnectWorldUpdateBegin(
            [this](const gazebo::common::UpdateInfo &info) { update(info.simTime.Double()); });
    }

  private:
    static constexpr double wheel_radius = 0.14, half_track = 0.22; // m
    static constexpr double seconds_a_point = 6;

    gazebo::physics::ModelPtr robot;
    gazebo::event::ConnectionPtr connection;
    ignition::math::Pose3d first;
    std::vector<Vector3d> route;
    std::string picture;
    size_t passed = 0;
    double stopped = 0; // s of simulated time

    void update(double time)
    {
        if (passed == route.size() || time > seconds_a_point * static_cast<double>(route.size())) {
            robot->GetWorld()->SetPhysicsEnabled(false);
            report_when_sensed();
            return;
        }
        Vector3d ahead = robot->WorldPose().Rot().RotateVectorReverse(route[passed] - robot->WorldPose().Pos());
        double bearing = std::atan2(ahead.Y(), ahead.X());

        set_speeds(0.7 * std::max(0.0, 1 - 1.5 * std::abs(bearing)), ignition::math::clamp(4 * bearing, -2.0, 2.0));
        passed += ahead.Length() < 0.35;
        stopped = time;
    }

    void set_speeds(double forward, double turning)
    {
        for (const auto &joint : robot->GetJoints()) {
            double side = joint->GetName().find("left") == 0 ? -1 : 1;

            joint->SetParam("fmax", 0, 6.0);
            joint->SetParam("vel", 0, (forward + side * half_track * turning) / wheel_radius);
        }
    }

    // The sensors run on other threads, so this waits until both have measured the robot at rest.
    void report_when_sensed()
    {
        auto lidar = std::dynamic_pointer_cast<gazebo::sensors::RaySensor>(gazebo::sensors::get_sensor("lidar"));
        auto camera = std::dynamic_pointer_cast<gazebo::sensors::CameraSensor>(gazebo::sensors::get_sensor("camera"));
        std::vector<double> ranges;

        if (!lidar || !camera || std::min(lidar->LastMeasurementTime(), camera->LastMeasurementTime()) < stopped + 2)
            return;
        lidar->Ranges(ranges);
        camera->SaveFrame(picture);
        std::cout << "\npassed " << passed << "\nfirst " << first << "\nlast " << robot->WorldPose() << "\nranges";
        for (double range : ranges)
            std::cout << ' ' << range;
        std::cout << '\n' << std::flush;
        std::_Exit(0);
    }
};

GZ_REGISTER_MODEL_PLUGIN(Driver)
